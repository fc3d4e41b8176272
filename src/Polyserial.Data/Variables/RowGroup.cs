using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The rows, counted from 1, that share a value of <c>--by</c>; or all rows, with no name.</summary>
internal sealed record RowGroup(string? Column, string? Name, int[] Rows)
{
    /// <summary>The end of a sentence about these rows.</summary>
    public string Where => Name is null ? "" : $" where {Column} is {Labels.Quote(Name)}";

    public static RowGroup[] Whole(int rowCount) => [new(null, null, [.. Enumerable.Range(1, rowCount)])];

    public static RowGroup[] Split(Column column, List<InputWarning> warnings)
    {
        DistinctValues categories = DistinctValues.Of(column, Limits.Groups)
            ?? throw column.Error(
                $"has more than {Limits.Groups:N0} distinct values. Give --by a column that names groups."
            );
        if (categories.Values.Length == 0)
        {
            throw column.Error("has no values, so it forms no groups. Give --by another column.");
        }

        List<int>[] rows = Array.ConvertAll(categories.Values, _ => new List<int>());
        int missing = 0;
        for (int row = 0; row < categories.Codes.Length; row++)
        {
            if (categories.Codes[row] < 0)
            {
                missing++;
            }
            else
            {
                rows[categories.Codes[row]].Add(row + 1);
            }
        }

        if (missing > 0)
        {
            warnings.Add(
                "missing_group",
                $"Left out {Labels.Count(missing, "row")} with no value for {Labels.Quote(column.Name)}."
            );
        }

        return [.. categories.Values.Select((value, i) => new RowGroup(column.Name, value.Name, [.. rows[i]]))];
    }
}
