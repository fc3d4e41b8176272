using System.Runtime.CompilerServices;
using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The rows, counted from 1, that share a value of <c>--by</c>; or all rows, with no name.</summary>
internal sealed record RowGroup(string? Column, string? Name, int[] Rows)
{
    /// <summary>The end of a sentence about these rows.</summary>
    public string Where => Name is null ? "" : $" where {Column} is {Labels.Quote(Name)}";

    public static RowGroup[] Whole(int rowCount) => [new(null, null, [.. Enumerable.Range(1, rowCount)])];

    public static RowGroup[] Split(Column column, List<Warning> warnings)
    {
        DistinctValues categories = DistinctValues.Of(column, Limits.Groups)
            ?? throw column.Error(
                $"has more than {Limits.Groups:N0} distinct values. Give {Setting.By} a column that names groups."
            );
        if (categories.Values.Length == 0)
        {
            throw column.Error($"has no values, so it forms no groups. Give {Setting.By} another column.");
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

/// <summary>The weight and the cluster of each of a file's rows. Lists of rows count from 1.</summary>
internal sealed record RowDesign(double[]? Weights, bool AreFrequencies, int[]? ClusterIds)
{
    /// <summary>The items of these rows; the column itself where they are all of its rows.</summary>
    public static T[] Gather<T>(T[] column, int[] rows)
    {
        if (rows.Length == column.Length)
        {
            return column;
        }

        var kept = new T[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            kept[i] = column[rows[i] - 1];
        }

        return kept;
    }

    /// <summary>Whether the row at this index, from 0, has a cluster and a weight above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int index) =>
        (Weights is null || Weights[index] > 0) && (ClusterIds is null || ClusterIds[index] >= 0);

    /// <summary>Those of these rows that it admits.</summary>
    public int[] Admitted(int[] rows) =>
        Weights is null && ClusterIds is null ? rows : Array.FindAll(rows, row => Admits(row - 1));

    public double[]? Frequencies(int[] rows) => Weights is not null && AreFrequencies ? Gather(Weights, rows) : null;

    public double[]? SamplingWeights(int[] rows) => Weights is null || AreFrequencies ? null : Gather(Weights, rows);

    /// <summary>Ids from 0, without gaps, in order of first appearance.</summary>
    public int[]? Clusters(int[] rows)
    {
        if (ClusterIds is null || rows.Length == ClusterIds.Length)
        {
            return ClusterIds;
        }

        var numbers = new Dictionary<int, int>();
        return Array.ConvertAll(Gather(ClusterIds, rows), id =>
            numbers.TryAdd(id, numbers.Count) ? numbers.Count - 1 : numbers[id]
        );
    }

    /// <summary>Counts the observations of a group that are not kept. A row of weight 0 stands for none.</summary>
    public long CountDropped(RowGroup group, int[] kept, List<Warning> warnings)
    {
        long dropped = 0;
        int weightless = 0;
        int next = 0;
        foreach (int row in kept.Length == group.Rows.Length ? [] : group.Rows)
        {
            if (next < kept.Length && kept[next] == row)
            {
                next++;
                continue;
            }

            double weight = Weights?[row - 1] ?? 1;
            weightless += weight == 0 ? 1 : 0;
            dropped +=
                weight == 0 ? 0
                : AreFrequencies && weight > 0 ? (long)weight
                : 1;
        }

        if (weightless > 0 && !AreFrequencies)
        {
            warnings.Add(
                "zero_weights",
                $"Left out {Labels.Count(weightless, "row")} with a sampling weight of 0{group.Where}."
            );
        }

        return dropped;
    }
}
