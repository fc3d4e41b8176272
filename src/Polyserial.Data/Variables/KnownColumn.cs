using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>
/// A column as an earlier table settled it. New rows are read by that alone, since a few of them show neither a kind
/// nor an order nor which values are codes.
/// </summary>
/// <param name="Name">The column.</param>
/// <param name="Levels">In order; none for numbers.</param>
/// <param name="Missing">The values that were declared missing, or set aside.</param>
/// <param name="Ends">The labels that were read as numbers, such as "89 or older".</param>
internal sealed record KnownColumn(string Name, string[] Levels, string[] Missing, string[] Ends)
{
    /// <summary>The values that were found to be no answer, as <see cref="Setting.Missing"/> would list them.</summary>
    public static string[] SetAsideIn(Variable variable) => NamedIn(variable, SetAside.Code);

    public static string[] OpenEndsIn(Variable variable) => NamedIn(variable, OpenEnds.Code);

    /// <summary>Each row's number, or its level from 0; NaN where it is missing.</summary>
    public static double[][] Read(Table table, KnownColumn[] known)
    {
        static MissingCode[] Codes(string[] values) => Array.ConvertAll(values, value => new MissingCode(value));
        ColumnRequest[] requests =
        [
            .. known.Select(
                (own, j) => new ColumnRequest(j, own.Name, own.Name, false, new(Codes(own.Missing), Codes(own.Levels)))
            ),
        ];
        return [.. table.Read(requests).Zip(known, (column, own) => own.Read(OpenEnds.AsNumbers(column, own.Ends)))];
    }

    /// <summary>Each row's place among these groups, by the table's last columns together; or NaN.</summary>
    public static double[] ReadGroups(Table table, int columns, string[] groups, string[] missing)
    {
        var codes = new MissingValues(Array.ConvertAll(missing, value => new MissingCode(value)), []);
        ColumnRequest Request(string name, int j) => new(j, name, name, true, codes);
        Column[] read = [.. table.Read([.. table.Header.Select(Request).TakeLast(columns)])];
        double[] places = [.. Enumerable.Repeat(double.NaN, read[0].Cells.Length)];
        foreach (RowGroup group in RowGroup.Split(read, []))
        {
            int place = Array.IndexOf(groups, group.Name);
            BadArgument.ThrowIf(place < 0, $"The model has no group{group.Where}. Leave such rows out.");
            Array.ForEach(group.Rows, row => places[row - 1] = place);
        }

        return places;
    }

    private static string[] NamedIn(Variable variable, string code) =>
        variable.Warnings.Count == 0
            ? []
            : [.. variable.Warnings.Where(own => own.Code == code).SelectMany(own => own.Text.Fixes[0].Values)];

    private double[] Read(Column column)
    {
        if (column.Refusal is { } refusal)
        {
            throw column.Error(refusal.Predicate);
        }

        if (Levels.Length == 0)
        {
            return NumericCells.Fault(column) is { } fault ? throw column.Error(fault) : column.Cells;
        }

        DistinctValues found = DistinctValues.Of(column, int.MaxValue / 2)
            ?? throw column.Error("has too many labels.");
        double[] levels =
        [
            .. found.Values.Select(
                (value, i) => LevelOf(value) ?? throw Unknown(column, Array.IndexOf(found.Codes, i))
            ),
        ];
        return Array.ConvertAll(found.Codes, code => code < 0 ? double.NaN : levels[code]);
    }

    private double? LevelOf(DistinctValue value)
    {
        bool Is(string level) =>
            level == value.Name
            || DistinctValue.Parse(level).Key == value.Key
            || Labels.Fold(level) == Labels.Fold(value.Name)
            || RoundingError.IsMeantAs(value.Number, DistinctValue.Parse(level).Number);
        bool IsMergedInto(string level) =>
            level.Split('+').Any(Is)
            || $"+{Labels.Fold(level)}+".Contains($"+{Labels.Fold(value.Name)}+", StringComparison.Ordinal);

        return Array.IndexOf(Levels, value.Name) is >= 0 and int same ? same
            : Array.FindIndex(Levels, Is) is >= 0 and int alike ? alike
            : Array.FindIndex(Levels, IsMergedInto) is >= 0 and int merged ? merged
            : NonAnswers.Includes(value) ? double.NaN
            : value.IsNumber ? QuantileLevels.LevelAmong(Levels, value.Number)
            : null;
    }

    private InputException Unknown(Column column, int row) =>
        column.Error(
            $"has {column.Describe(row)}, which is none of the matrix's levels: {Labels.List(Levels)}. Correct it, or "
                + "make it a missing value."
        );
}
