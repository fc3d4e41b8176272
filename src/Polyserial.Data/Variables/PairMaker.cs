using System.Runtime.CompilerServices;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Makes pairs by pairwise deletion, copying a column only where rows are left out.</summary>
internal sealed class PairMaker(string? groupColumn, double[]? weights, bool areFrequencies, int[]? clusters)
{
    private const int SparseBelow = 5;

    public Pair Make(ContinuousVariable x, OrdinalVariable y, RowGroup group)
    {
        int[] counts = new int[y.Levels.Length];
        int[] rows = CompleteRows(x.Values, y.Codes, group.Rows, counts);
        int[] positions = [.. Enumerable.Range(0, counts.Length).Where(level => counts[level] > 0)];
        int[] codes = Gather(y.Codes, rows);
        double[]? kept = weights is null ? null : Gather(weights, rows);
        List<string> warnings = [.. x.Warnings, .. y.Warnings];
        if (x.FewValues < y.Levels.Length && y.Levels.Length > KindInference.MostOrdinalLevels)
        {
            warnings.Add(
                $"--x and --y may be swapped: {Labels.Quote(x.Name)} has {x.FewValues} distinct values and "
                    + $"{Labels.Quote(y.Name)} has {y.Levels.Length}. The continuous column goes to --x."
            );
        }

        (long dropped, int weightless) =
            rows.Length == group.Rows.Length ? (0, 0) : CountLeftOut(x.Values, y.Codes, group.Rows);
        if (weightless > 0 && !areFrequencies)
        {
            warnings.Add($"Left out {Labels.Count(weightless, "row")} with a sampling weight of 0{Where(group)}.");
        }

        if (rows.Length > 0)
        {
            WarnOfRareLevels(
                y,
                Where(group),
                counts,
                areFrequencies ? Totals(codes, kept!, counts.Length) : null,
                warnings
            );
        }

        if (positions.Length < counts.Length)
        {
            codes = [.. codes];
            DistinctValues.Recode(codes, [.. Enumerable.Range(0, counts.Length).Select(level => positions.IndexOf(level))]);
        }

        return new Pair
        {
            XName = x.Name,
            YName = y.Name,
            GroupColumn = groupColumn,
            Group = group.Name,
            X = Gather(x.Values, rows),
            Y = codes,
            Levels = Array.ConvertAll(positions, level => y.Levels[level]),
            LevelPositions = positions,
            ColumnLevelCount = y.Levels.Length,
            Rows = rows,
            Frequencies = areFrequencies ? kept : null,
            SamplingWeights = areFrequencies ? null : kept,
            Clusters = clusters is null || rows.Length == clusters.Length ? clusters : Renumber(Gather(clusters, rows)),
            Dropped = dropped,
            Warnings = warnings,
        };
    }

    private static void WarnOfRareLevels(
        OrdinalVariable y,
        string where,
        int[] counts,
        double[]? totals,
        List<string> warnings
    )
    {
        string[] absent = [.. y.Levels.Where((_, level) => counts[level] == 0)];
        string[] sparse =
        [
            .. y.Levels.Where((_, level) => counts[level] > 0 && (totals?[level] ?? counts[level]) < SparseBelow),
        ];
        string Subject(string[] levels) =>
            $"{(levels.Length == 1 ? "level" : "levels")} {Labels.List(levels)} of " + Labels.Quote(y.Name);
        if (absent.Length > 0)
        {
            warnings.Add($"Dropped {Subject(absent)}, which no row in use has{where}.");
        }

        if (sparse.Length > 0)
        {
            warnings.Add(
                $"Fewer than {SparseBelow} observations have {Subject(sparse)}{where}. "
                    + "--merge-levels joins a level with its neighbour."
            );
        }
    }

    private static double[] Totals(int[] codes, double[] frequencies, int levelCount)
    {
        double[] totals = new double[levelCount];
        for (int i = 0; i < codes.Length; i++)
        {
            totals[codes[i]] += frequencies[i];
        }

        return totals;
    }

    private static int[] Renumber(int[] ids)
    {
        var numbers = new Dictionary<int, int>();
        return Array.ConvertAll(ids, id => numbers.TryAdd(id, numbers.Count) ? numbers.Count - 1 : numbers[id]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T[] Gather<T>(T[] column, int[] rows)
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

    private string Where(RowGroup group) =>
        group.Name is null ? "" : $" where {groupColumn} is {Labels.Quote(group.Name)}";

    /// <summary>The observations that lack a value, and the rows of weight 0, which stand for none.</summary>
    private (long Dropped, int Weightless) CountLeftOut(double[] x, int[] y, int[] rows)
    {
        (long dropped, int weightless) = (0, 0);
        foreach (int row in rows)
        {
            double weight = weights?[row - 1] ?? 1;
            weightless += weight == 0 ? 1 : 0;
            dropped +=
                weight == 0 || IsComplete(x, y, row - 1) ? 0
                : areFrequencies && weight > 0 ? (long)weight
                : 1;
        }

        return (dropped, weightless);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CompleteRows(double[] x, int[] y, int[] rows, int[] counts)
    {
        int complete = 0;
        foreach (int row in rows)
        {
            if (IsComplete(x, y, row - 1))
            {
                counts[y[row - 1]]++;
                complete++;
            }
        }

        if (complete == rows.Length)
        {
            return rows;
        }

        int[] kept = new int[complete];
        complete = 0;
        foreach (int row in rows)
        {
            if (IsComplete(x, y, row - 1))
            {
                kept[complete++] = row;
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsComplete(double[] x, int[] y, int index) =>
        !double.IsNaN(x[index])
        && y[index] >= 0
        && (weights is null || weights[index] > 0)
        && (clusters is null || clusters[index] >= 0);
}
