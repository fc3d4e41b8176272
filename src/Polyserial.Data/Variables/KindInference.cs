using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Tells from a column's name and values what it is.</summary>
internal static class KindInference
{
    public const int MostOrdinalLevels = 12;

    private const int ShortestCount = 8;

    private static readonly string[] IdentifierNames =
    [
        "subject",
        "subj",
        "participant",
        "respondent",
        "case",
        "index",
        "row",
        "rownames",
        "row.names",
        "obs",
        "no",
        "nr",
        "#",
        "unnamed: 0",
        "pid",
        "userid",
        "caseid",
        "seqn",
        "zip",
        "zipcode",
        "phone",
    ];

    public static ColumnSummary Infer(Column column, bool isUnnamed, LevelRules rules, List<InputWarning> warnings)
    {
        ColumnSummary Is(ColumnKind kind, string detail) => new(column.Name, kind, detail);
        if (column.Refusal is { } refusal)
        {
            return Is(ColumnKind.Text, refusal.Brief) with { Advice = column.Error(refusal.Predicate).Message };
        }

        DistinctValue[]? values = DistinctValues.Of(column, Limits.Levels)?.Values;
        if (values is { Length: < 2 })
        {
            warnings.AddRange(values is [var tick] ? Checkboxes.Warn(column, tick) : []);
            return values is [var only]
                ? Is(ColumnKind.Constant, Labels.Quote(only.Name))
                : Is(ColumnKind.Empty, "no values");
        }

        double[] numbers = Array.FindAll(column.Cells, cell => !double.IsNaN(cell));
        int labels = column.Texts.Count == 0 ? 0 : column.Cells.Count(cell => Column.LabelIndex(cell) >= 0);
        bool areWhole = Array.TrueForAll(numbers, double.IsInteger);
        bool areMany = values is null || values.Length - CountCodes(values) > MostOrdinalLevels;
        if (areWhole && (HasIdInName(column.Name) || (areMany && IdentifierNames.Contains(Labels.Fold(column.Name)))))
        {
            return Is(ColumnKind.Identifier, "by its name");
        }

        if (areWhole && (isUnnamed ? values is null || values.Length == column.Cells.Length : CountsRows(column.Cells)))
        {
            return Is(ColumnKind.Identifier, isUnnamed ? "row names" : "counts the rows");
        }

        if (values is not null && column.NumberProblem is null && !values.Any(value => double.IsInfinity(value.Number)))
        {
            if (labels > 0 && rules.Declared(values) is null && ListLabels.Judge(values) is { } lists)
            {
                return Is(ColumnKind.Text, lists.Brief) with { Advice = column.Error(lists.Predicate).Message };
            }

            // Fractions are measurements, however few, unless two of them stand for a contrast.
            bool areFew =
                !areMany
                && (areWhole || labels > 0 || values.Length == 2)
                && (
                    2 * values.Length <= numbers.Length + labels
                    || (areWhole && labels == 0 && values[^1].Number - values[0].Number < MostOrdinalLevels)
                );
            bool isOrdered =
                (areFew || column.StoredOrder is not null) && NaturalOrder.Of(values, column.StoredOrder) is not null;
            if (isOrdered || rules.Declared(values) is not null)
            {
                return Is(ColumnKind.Ordinal, Labels.Count(values.Length, "level"));
            }

            if (!areMany && (labels > numbers.Length || (labels > 0 && areFew)))
            {
                return Unordered(column, values, labels <= numbers.Length, warnings);
            }
        }

        if (labels > numbers.Length)
        {
            return Is(ColumnKind.Text, "many labels");
        }

        if (NumericCells.Fault(column) is { } fault)
        {
            string message = $"Column {Labels.Quote(column.Name)} is left out: it {fault}";
            warnings.Add("column_left_out", message);
            return Is(ColumnKind.Unreadable, "see the warning") with { Advice = message };
        }

        string hint = areMany || areWhole ? "" : $"; only {values!.Length} values, but with fractions";
        return Is(ColumnKind.Continuous, $"{numbers.Min() + 0.0:g6} to {numbers.Max() + 0.0:g6}{hint}");
    }

    /// <summary>The kind of a column that has to be used, whatever it looks like.</summary>
    public static ColumnKind OfChosen(Column column, LevelRules rules) =>
        Infer(column with { Request = column.Request with { Name = "" } }, isUnnamed: false, rules, []).Kind
            is ColumnKind.Continuous
                or ColumnKind.Identifier
                or ColumnKind.Unreadable
            ? ColumnKind.Continuous
            : ColumnKind.Ordinal;

    /// <summary>Names of places or groups are left out quietly, but not what is evidently a scale.</summary>
    private static ColumnSummary Unordered(
        Column column,
        DistinctValue[] values,
        bool isMostlyNumbers,
        List<InputWarning> warnings
    )
    {
        const string Step = "put the levels in order from the lowest, and add";
        string options = NaturalOrder.Suggest(column, values);
        string advice =
            $"Column {Labels.Quote(column.Name)} is left out, since its labels have no known order. "
            + $"To use it, {Step}: {options}";
        string detail = $"{values.Length} labels; --levels would order them";
        if (isMostlyNumbers || NaturalOrder.IsHiddenByNonAnswers(values) || AnswerScales.Guess(values) is not null)
        {
            const string Finding = "the labels have no known order, so the column is left out";
            warnings.Add(
                "column_left_out",
                advice,
                new(Finding, column.Name, $"{values.Length} labels", $"To use them, {Step}", options)
            );
        }

        return new ColumnSummary(column.Name, ColumnKind.Text, detail) { Advice = advice };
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
