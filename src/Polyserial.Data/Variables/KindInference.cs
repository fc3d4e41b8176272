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
}

/// <summary>What a column is taken for. For one that is left out, the advice says how to bring it in.</summary>
internal sealed record ColumnSummary(string Name, ColumnKind Kind, Phrase Detail, Phrase? Advice = null);

/// <summary>Tells from a column's name and values what it is.</summary>
internal sealed class KindInference(Column column, LevelRules rules, List<InputWarning> warnings)
{
    public const int MostOrdinalLevels = 12;

    private const int ShortestCount = 8;

    private static readonly string[] IdentifierNames = (
        "subject,subj,participant,respondent,case,index,row,rownames,row.names,obs,no,nr,#,unnamed: 0,pid,userid,"
        + "caseid,seqn,zip,zipcode,phone"
    ).Split(',');

    // Null where there are more than any ordinal column has.
    private readonly DistinctValue[]? _values = DistinctValues.Of(column, Limits.Levels)?.Values;
    private readonly double[] _numbers = Array.FindAll(column.Cells, cell => !double.IsNaN(cell));
    private readonly int _labelled = column.Texts.Count == 0 ? 0 : column.Cells.Count(Column.IsLabel);

    private bool AreWhole => Array.TrueForAll(_numbers, double.IsInteger);

    private bool AreMany => _values is null || _values.Length - CountCodes(_values) > MostOrdinalLevels;

    private bool AreMostlyLabels => _labelled > _numbers.Length;

    /// <summary>The first kind that fits.</summary>
    public ColumnSummary Infer(bool isUnnamed) =>
        Refused(column.Refusal) ?? WithoutVariety() ?? Identifier(isUnnamed) ?? Categories() ?? Measurements();

    /// <summary>The kind of a column that has to be used, whatever it looks like.</summary>
    public static ColumnKind OfChosen(Column column, LevelRules rules) =>
        new KindInference(column with { Request = column.Request with { Name = "" } }, rules, []).Infer(false).Kind
            is ColumnKind.Continuous or ColumnKind.Identifier or ColumnKind.Unreadable
            ? ColumnKind.Continuous
            : ColumnKind.Ordinal;

    private ColumnSummary Is(ColumnKind kind, Phrase detail, Phrase? advice = null) =>
        new(column.Name, kind, detail, advice);

    private ColumnSummary? Refused(Refusal? refusal) =>
        refusal is null ? null : Is(ColumnKind.Text, refusal.Brief, column.Sentence(refusal.Predicate));

    private ColumnSummary? WithoutVariety()
    {
        if (_values is [var only])
        {
            warnings.AddRange(SuspectCodes.AmongBlanks(column, only));
            return Is(ColumnKind.Constant, Labels.Quote(only.Name));
        }

        return _values is [] ? Is(ColumnKind.Empty, "no values") : null;
    }

    private ColumnSummary? Identifier(bool isUnnamed)
    {
        bool isByName = HasIdInName(column.Name) || (IdentifierNames.Contains(Labels.Fold(column.Name)) && AreMany);
        bool neverRepeats = _values is null || _values.Length == column.Cells.Length;
        string? reason =
            isByName ? "by its name"
            : isUnnamed && neverRepeats ? "row names"
            : !isUnnamed && CountsRows(column.Cells) ? "counts the rows"
            : null;
        return reason is not null && AreWhole ? Is(ColumnKind.Identifier, reason) : null;
    }

    /// <summary>Levels in a known order are ordinal, and a few labels in no known order are text.</summary>
    private ColumnSummary? Categories()
    {
        if (_values is null || column.NumberProblem is not null || Array.Exists(_numbers, double.IsInfinity))
        {
            return null;
        }

        bool isDeclared = rules.Declared(_values) is not null;
        if (!isDeclared && _labelled > 0 && ListLabels.Judge(_values) is { } lists)
        {
            return Refused(lists);
        }

        bool areLevels = !AreMany && AreLikeLevels(_values);
        bool mayBeOrdered = areLevels || column.StoredOrder is not null;
        if (isDeclared || (mayBeOrdered && NaturalOrder.Of(_values, column.StoredOrder) is not null))
        {
            return Is(ColumnKind.Ordinal, Labels.Count(_values.Length, "level"));
        }

        return !AreMany && _labelled > 0 && (areLevels || AreMostlyLabels) ? Unordered(_values) : null;
    }

    /// <summary>Levels recur, or are neighbouring whole numbers. Fractions are measurements, unless only two.</summary>
    private bool AreLikeLevels(DistinctValue[] values)
    {
        bool recur = 2 * values.Length <= _numbers.Length + _labelled;
        if (_labelled > 0)
        {
            return recur;
        }

        return AreWhole
            ? recur || values[^1].Number - values[0].Number < MostOrdinalLevels
            : recur && values.Length == 2;
    }

    private ColumnSummary Measurements()
    {
        if (AreMostlyLabels)
        {
            return Is(ColumnKind.Text, "many labels");
        }

        if (NumericCells.Fault(column) is { } fault)
        {
            Phrase message = column.Sentence("is left out: it " + fault);
            warnings.Add("column_left_out", message);
            return Is(ColumnKind.Unreadable, "see the warning", message);
        }

        string hint = AreMany || AreWhole ? "" : $"; only {_values!.Length} values, but with fractions";
        return Is(ColumnKind.Continuous, $"{_numbers.Min() + 0.0:g6} to {_numbers.Max() + 0.0:g6}{hint}");
    }

    /// <summary>Names of places or groups are left out quietly, but not what is evidently a scale.</summary>
    private ColumnSummary Unordered(DistinctValue[] values)
    {
        const string Step = "put the levels in order from the lowest, and add";
        Remedy[] fixes = NaturalOrder.Suggest(column, values);
        Phrase advice = column
            .Sentence($"is left out, since its labels have no known order. To use it, {Step}")
            .WithFix(fixes);
        if (!AreMostlyLabels || NaturalOrder.IsHiddenByNonAnswers(values) || AnswerScales.Guess(values) is not null)
        {
            const string Finding = "the labels have no known order, so the column is left out";
            warnings.Add(
                "column_left_out",
                advice,
                new(Finding, column.Name, $"{values.Length} labels", $"To use them, {Step}", fixes)
            );
        }

        return Is(ColumnKind.Text, $"{values.Length} labels; {Setting.Levels} would order them", advice);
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

    private static bool HasIdInName(string name) =>
        name is [.., >= 'a' and <= 'z', 'I', 'd' or 'D']
        || Labels.Fold(name) is "id" or [.., '_' or '.' or ' ' or '-', 'i', 'd'] or ['i', 'd', '_' or '.' or ' ', ..];

    private static bool CountsRows(double[] cells)
    {
        int row = 1;
        while (row < cells.Length && cells[row] == cells[row - 1] + 1)
        {
            row++;
        }

        return row == cells.Length && row >= ShortestCount;
    }
}
