using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

internal enum ColumnKind
{
    Continuous,
    Ordinal,
    Identifier,
    Text,
    Empty,
    Constant,

    /// <summary>Numbers with a fault, such as a stray word or an infinity.</summary>
    Unreadable,
    Group,
    Weight,
    Cluster,

    /// <summary>What looks like survey weights, and is not named as such.</summary>
    UnusedWeights,
}

/// <summary>What a column is taken for. For one that is left out, the advice says how to bring it in.</summary>
internal sealed record ColumnSummary(string Name, ColumnKind Kind, Phrase Detail, Phrase? Advice = null)
{
    public bool IsLeftOut =>
        Kind is ColumnKind.Identifier or ColumnKind.Empty or ColumnKind.Constant
        || Kind is ColumnKind.Text or ColumnKind.Unreadable or ColumnKind.UnusedWeights;

    /// <summary>Those of an ordinal column, where they have been found already.</summary>
    public DistinctValues? Categories { get; init; }

    /// <summary>Whether a continuous column has so many rows at one end that it had better be ordinal.</summary>
    public bool HasCrowdedEnd { get; init; }

    /// <summary>Where the kind could be another, what the variable should repeat.</summary>
    public Warning[] Doubts { get; init; } = [];
}

/// <summary>Tells from a column's name and values what it is.</summary>
internal sealed class KindInference(
    Column column,
    LevelRules rules,
    VariableOptions options,
    List<Warning> warnings
)
{
    public const int MostOrdinalLevels = 12;

    private const int ShortestCount = 8;

    private static readonly string[] IdentifierNames = (
        "subject,subj,participant,respondent,case,index,row,rownames,row.names,obs,no,nr,#,unnamed: 0,pid,userid,"
        + "caseid,seqn,zip,zipcode,phone,__index_level_0__"
    ).Split(',');

    // Null where there are more than any ordinal column has.
    private readonly DistinctValues? _distinct = DistinctValues.Of(column, Limits.Levels);
    private readonly Extremes _ends = Extremes.Of(column.Cells);
    private readonly int _labelled = column.Texts.Count == 0 ? 0 : column.Cells.Count(Column.IsLabel);

    private DistinctValue[]? Values => _distinct?.Values;

    private IEnumerable<double> Numbers => column.Cells.Where(cell => !double.IsNaN(cell));

    private bool AreWhole =>
        Values?.All(value => !value.IsNumber || double.IsInteger(value.Number)) ?? Numbers.All(double.IsInteger);

    private bool AreMany => Values is null || Values.Length - CountCodes(Values) > MostOrdinalLevels;

    private bool AreMostlyLabels => _labelled > _ends.Count;

    /// <summary>The first kind that fits.</summary>
    public ColumnSummary Infer(bool isUnnamed) =>
        Refused(column.Refusal)
        ?? WithoutVariety()
        ?? Identifier(isUnnamed)
        ?? Weights()
        ?? Categories()
        ?? Measurements();

    /// <summary>The kind of a column that has to be used, whatever it looks like.</summary>
    public static ColumnSummary OfChosen(Column column, LevelRules rules, VariableOptions options)
    {
        var inference = new KindInference(column, rules, options, []);
        ColumnSummary found = inference.WithoutVariety() ?? inference.Categories() ?? inference.Measurements();
        bool areNumbers = found.Kind is ColumnKind.Continuous or ColumnKind.Unreadable;
        return found with { Kind = areNumbers ? ColumnKind.Continuous : ColumnKind.Ordinal };
    }

    private ColumnSummary Is(ColumnKind kind, Phrase detail, Phrase? advice = null) =>
        new(column.Name, kind, detail, advice);

    private ColumnSummary? Refused(Refusal? refusal) =>
        refusal is null ? null
        : refusal.IsFailure ? Unreadable(refusal.Predicate)
        : Is(ColumnKind.Text, refusal.Brief, column.Sentence(refusal.Predicate));

    private ColumnSummary Unreadable(Phrase fault)
    {
        Phrase message = column.Sentence("is left out: it " + fault);
        warnings.Add("column_left_out", message);
        return Is(ColumnKind.Unreadable, "see the warning", message);
    }

    private ColumnSummary Doubted(ColumnSummary summary, string evidence)
    {
        bool isOrdinal = summary.Kind == ColumnKind.Ordinal;
        string kind = isOrdinal ? "ordinal" : "continuous";
        string step = $"To make it {(isOrdinal ? "continuous" : "ordinal")}, add";
        Remedy fix = Remedy.Use(isOrdinal ? options.XOption : options.YOption, column.Request.Handle);
        WarningShare share = new($"the kind is doubtful, and taken as {kind}", column.Name, evidence, step, fix);
        Phrase text = column.Sentence($"has {evidence}, and is taken as {kind}");
        return summary with { Doubts = [InputWarnings.Shared("doubtful_kind", text, share)] };
    }

    private ColumnSummary? WithoutVariety()
    {
        if (Values is [var only])
        {
            warnings.AddRange(SuspectCodes.AmongBlanks(column, only));
            return Is(ColumnKind.Constant, Labels.Quote(only.Name));
        }

        return Values is [] ? Is(ColumnKind.Empty, "no values") : null;
    }

    private ColumnSummary? Identifier(bool isUnnamed)
    {
        bool isByName = HasIdInName(column.Name) || (IdentifierNames.Contains(Labels.Fold(column.Name)) && AreMany);
        bool neverRepeats = Values is null || Values.Length == column.Cells.Length;
        string? reason =
            isByName ? "by its name"
            : isUnnamed && neverRepeats ? "row names"
            : !isUnnamed && CountsRows(column.Cells, restarts: options.Imputation is not null) ? "counts the rows"
            : null;
        return reason is not null && AreWhole ? Is(ColumnKind.Identifier, reason) : null;
    }

    private ColumnSummary? Weights()
    {
        if ((!AreMany && AreWhole) || WeightColumns.Evidence(column, _ends) is not { } evidence)
        {
            return null;
        }

        Remedy use = Remedy.Use(Setting.SamplingWeights, column.Request.Handle);
        Phrase advice = column.Sentence(
            $"looks like survey weights ({evidence}), and is left out. If it is a variable, give it to "
                + $"{options.XOption}. To weight the rows by it, add"
        );
        if (options is { SamplingWeights: null, Frequencies: null })
        {
            warnings.Add("possible_weights", advice.WithFix(use));
        }

        return Is(ColumnKind.UnusedWeights, evidence, advice.WithFix(use));
    }

    /// <summary>Levels in a known order are ordinal, and a few labels in no known order are text.</summary>
    private ColumnSummary? Categories()
    {
        if (Values is null || column.NumberProblem is not null || Values.Any(own => double.IsInfinity(own.Number)))
        {
            return null;
        }

        bool isDeclared = rules.Declares(column, Values);
        if (!isDeclared && column.StoredOrder is null && _labelled > 0 && ListLabels.Judge(Values) is { } lists)
        {
            return Refused(lists);
        }

        bool areLevels = !AreMany && AreLikeLevels(Values);
        bool mayBeOrdered = areLevels || column.StoredOrder is not null;
        if (isDeclared || (mayBeOrdered && rules.Scales.Order(column, Values) is not null))
        {
            bool isDoubtful = !isDeclared && _labelled == 0 && Values.Length > 2 && !AreWhole;
            ColumnSummary ordinal = Is(ColumnKind.Ordinal, Labels.Count(Values.Length, "level")) with
            {
                Categories = _distinct,
            };
            return isDoubtful ? Doubted(ordinal, $"only {Values.Length} values, but fractions among them") : ordinal;
        }

        return !AreMany && _labelled > 0 && (areLevels || AreMostlyLabels) ? Unordered(Values) : null;
    }

    /// <summary>
    /// Levels recur, or are neighbouring whole numbers. Fractions are measurements, unless there are only two, or they
    /// are half points, or they stand for a few rows of a scale, as imputed means do.
    /// </summary>
    private bool AreLikeLevels(DistinctValue[] values)
    {
        bool recur = 2 * values.Length <= _ends.Count + _labelled;
        if (_labelled > 0)
        {
            return recur;
        }

        if (AreWhole)
        {
            return recur || values[^1].Number - values[0].Number < MostOrdinalLevels;
        }

        bool areHalfPoints = values.All(value => double.IsInteger(2 * value.Number));
        return recur && (values.Length == 2 || areHalfPoints || AreMostlyOnAScale());
    }

    /// <summary>The commonest number does not count, since amounts are often mostly 0.</summary>
    private bool AreMostlyOnAScale()
    {
        int fractions = Numbers.Count(number => !double.IsInteger(number));
        if (2 * fractions > _ends.Count)
        {
            return false;
        }

        int[] counts = [.. Numbers.Where(double.IsInteger).CountBy(number => number).Select(level => level.Value)];
        return counts.Length <= MostOrdinalLevels && counts.Sum() - counts.Max() > fractions;
    }

    private ColumnSummary Measurements()
    {
        if (AreMostlyLabels)
        {
            return Is(ColumnKind.Text, "many labels");
        }

        if (NumericCells.Fault(column) is { } fault)
        {
            return Unreadable(fault);
        }

        ColumnSummary found = Is(ColumnKind.Continuous, $"{_ends.Least + 0.0:g6} to {_ends.Greatest + 0.0:g6}") with
        {
            HasCrowdedEnd = QuantileLevels.HasCrowdedEnd(_ends, hasFewValues: Values?.Length <= MostOrdinalLevels),
        };
        if (Values is null || AreWhole || 2 * Values.Length > _ends.Count)
        {
            return found;
        }

        return !AreMany ? Doubted(found, $"fractions, but only {Values.Length} values")
            : AreMostlyOnAScale() ? Doubted(found, "fractions, but a few whole numbers in most rows")
            : found;
    }

    /// <summary>Names of places or groups are left out quietly, but not what is evidently meant for analysis.</summary>
    private ColumnSummary Unordered(DistinctValue[] values)
    {
        bool isScale = !AreMostlyLabels || rules.Scales.LooksLikeScale(column, values);
        DistinctValue[] strays = Strays(values);
        string[] slips = Array.ConvertAll(strays, stray => stray.Name);
        (string step, Remedy[] fixes) = strays.Length > 0
            ? ($"correct {Labels.List(slips)}, which few rows have, or add", [column.AsMissing(slips)])
            : rules.Scales.Suggest(column, values);
        Phrase advice = column
            .Sentence($"is left out, since its labels have no known order. To use it, {step}")
            .WithFix(fixes);
        if (isScale || strays.Length > 0)
        {
            const string Finding = "the labels have no known order, so the column is left out";
            WarningShare share = new(Finding, column.Name, $"{values.Length} labels", $"To use them, {step}", fixes);
            warnings.Add("column_left_out", advice, strays.Length > 0 ? null : share);
        }

        string how = isScale || strays.Length > 0 ? "to use it, " + step : "if they have an order, edit and add";
        return Is(ColumnKind.Text, Phrase.From($"{values.Length} labels; {how}").WithFix(fixes).Inline(), advice);
    }

    /// <summary>The rare labels, such as slips of typing, without which the others would have an order.</summary>
    private DistinctValue[] Strays(DistinctValue[] values)
    {
        int[] counts = _distinct!.Counts;
        int rare = Math.Max(1, counts.Sum() / 100);
        DistinctValue[] common = [.. values.Where((_, i) => counts[i] > rare)];
        bool areFew = 20 * counts.Where(count => count <= rare).Sum() <= counts.Sum();
        return areFew && common.Length > 1 && rules.Scales.Order(column, common) is not null
            && !NaturalOrder.IsHiddenByNonAnswers(values)
            ? [.. values.Except(common)]
            : [];
    }

    /// <summary>A scale from 0 to 10 stays one when 77, 88 and 99 stand beside it.</summary>
    private static int CountCodes(DistinctValue[] values)
    {
        if (
            values.Length is <= MostOrdinalLevels or > ShortScale.Longest
            || !Array.TrueForAll(values, value => double.IsInteger(value.Number))
        )
        {
            return 0;
        }

        double[] numbers = Array.ConvertAll(values, value => value.Number);
        List<double> codes = ShortScale.Apart(numbers).FindAll(ShortScale.IsTypical);
        return Array.TrueForAll(numbers, number => number is >= 0 and <= MostOrdinalLevels || codes.Contains(number))
            ? codes.Count
            : 0;
    }

    public static bool HasIdInName(string name) =>
        name is [.., >= 'a' and <= 'z', 'I', 'd' or 'D']
        || Labels.Fold(name) is "id" or [.., '_' or '.' or ' ' or '-', 'i', 'd'] or ['i', 'd', '_' or '.' or ' ', ..];

    /// <summary>Each imputed data set of a long table may count its own rows.</summary>
    private static bool CountsRows(double[] cells, bool restarts)
    {
        bool Restarts(int row) => restarts && cells[row] == cells[0] && cells[row - 1] - cells[0] >= MostOrdinalLevels;
        int row = 1;
        while (row < cells.Length && (cells[row] == cells[row - 1] + 1 || Restarts(row)))
        {
            row++;
        }

        return row == cells.Length && row >= ShortestCount;
    }
}
