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
        DistinctValue[]? values = DistinctValues.Of(column, Limits.Levels)?.Values;
        if (values is { Length: < 2 })
        {
            return values is [var only]
                ? Is(ColumnKind.Constant, Labels.Quote(only.Name))
                : Is(ColumnKind.Empty, "no values");
        }

        double[] numbers = Array.FindAll(column.Cells, cell => !double.IsNaN(cell));
        int labels = column.Texts.Count == 0 ? 0 : column.Cells.Count(cell => Column.LabelIndex(cell) >= 0);
        bool areWhole = Array.TrueForAll(numbers, double.IsInteger);
        bool areMany = values is not { Length: <= MostOrdinalLevels };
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
            bool areFew =
                !areMany
                && (
                    2 * values.Length <= numbers.Length + labels
                    || (areWhole && labels == 0 && values[^1].Number - values[0].Number < MostOrdinalLevels)
                );
            if ((rules.Declared(values) ?? (areFew ? NaturalOrder.Of(values) : null)) is not null)
            {
                return Is(ColumnKind.Ordinal, Labels.Count(values.Length, "level"));
            }
        }

        if (labels > numbers.Length)
        {
            return Is(ColumnKind.Text, areMany ? "many labels" : $"{values!.Length} labels; --levels would order them");
        }

        if (NumericCells.Fault(column) is { } fault)
        {
            warnings.Add("column_left_out", $"Column {Labels.Quote(column.Name)} is left out: it {fault}");
            return Is(ColumnKind.Unreadable, "see the warning");
        }

        return Is(ColumnKind.Continuous, $"{numbers.Min():g6} to {numbers.Max():g6}");
    }

    /// <summary>The kind of a column that has to be used, whatever it looks like.</summary>
    public static ColumnKind OfChosen(Column column, LevelRules rules) =>
        Infer(column with { Name = "" }, isUnnamed: false, rules, []).Kind
            is ColumnKind.Continuous
                or ColumnKind.Identifier
                or ColumnKind.Unreadable
            ? ColumnKind.Continuous
            : ColumnKind.Ordinal;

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
