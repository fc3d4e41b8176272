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

    /// <summary>One group for each combination of these columns' values that occurs.</summary>
    public static RowGroup[] Split(Column[] columns, List<Warning> warnings)
    {
        (int[] codes, string[] names) = Combine(columns);
        List<int>[] rows = Array.ConvertAll(names, _ => new List<int>());
        for (int row = 0; row < codes.Length; row++)
        {
            if (codes[row] >= 0)
            {
                rows[codes[row]].Add(row + 1);
            }
        }

        if (codes.AsSpan().Count(-1) is > 0 and int missing)
        {
            string any = string.Join(" or ", columns.Select(column => Labels.Quote(column.Name)));
            warnings.Add("missing_group", $"Left out {Labels.Count(missing, "row")} with no value for {any}.");
        }

        string all = string.Join(", ", columns.Select(column => column.Name));
        return [.. names.Select((name, i) => new RowGroup(all, name, [.. rows[i]]))];
    }

    /// <summary>Each row's group, or −1, and the groups' names. The last column varies fastest.</summary>
    private static (int[] Codes, string[] Names) Combine(Column[] columns)
    {
        Column last = columns[^1];
        InputException TooMany() =>
            last.Error($"gives more than {Limits.Groups:N0} groups. Give {Setting.By} a column that names groups.");
        DistinctValues own = DistinctValues.Of(last, Limits.Groups) ?? throw TooMany();
        (int[] codes, string[] names) = (own.Codes, Array.ConvertAll(own.Values, value => value.Name));
        if (columns.Length > 1)
        {
            (int[] outer, string[] before) = Combine(columns[..^1]);
            (int Outer, int Inner)[] pairs = [.. outer.Zip(codes)];
            (int Outer, int Inner)[] seen = [.. pairs.Distinct().Where(pair => pair is ( >= 0, >= 0)).Order()];
            codes = Array.ConvertAll(pairs, pair => Math.Max(Array.BinarySearch(seen, pair), -1));
            names = Array.ConvertAll(seen, pair => $"{before[pair.Outer]}, {own.Values[pair.Inner].Name}");
        }

        return names.Length > Limits.Groups ? throw TooMany()
            : names.Length > 0 ? (codes, names)
            : throw last.Error($"has no values, so it forms no groups. Give {Setting.By} another column.");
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
