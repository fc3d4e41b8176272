using System.Runtime.CompilerServices;

namespace Polyserial.Data.Variables;

/// <summary>The complete rows of one x and one y, within one group. Pairs share arrays: never write to them.</summary>
internal sealed record Pair
{
    public required string XName { get; init; }

    public required string YName { get; init; }

    public string? GroupColumn { get; init; }

    public string? Group { get; init; }

    public string Title => $"{XName} with {YName}" + (Group is null ? "" : $", where {GroupColumn} is {Group}");

    public required double[] X { get; init; }

    /// <summary>Indexes into <see cref="Levels"/>.</summary>
    public required int[] Y { get; init; }

    /// <summary>The levels that occur in these rows, in order.</summary>
    public required string[] Levels { get; init; }

    /// <summary>Each level's index among all the column's levels, declared ones included, after merging.</summary>
    public required int[] LevelPositions { get; init; }

    public required int ColumnLevelCount { get; init; }

    /// <summary>The data row of each observation, from 1.</summary>
    public required int[] Rows { get; init; }

    public double[]? Frequencies { get; init; }

    public double[]? SamplingWeights { get; init; }

    /// <summary>Cluster ids from 0, without gaps, in order of first appearance.</summary>
    public int[]? Clusters { get; init; }

    /// <summary>How many rows of the group, times their frequencies, lack x, y, the weight or the cluster.</summary>
    public required long Dropped { get; init; }

    public required IReadOnlyList<Warning> CodedWarnings { get; init; }
}

/// <summary>Makes pairs by pairwise deletion, copying a column only where rows are left out.</summary>
internal sealed class PairMaker(RowDesign design)
{
    public Pair Make(ContinuousVariable x, OrdinalVariable y, RowGroup group)
    {
        int[] rows = CompleteRows(x.Values, y.Codes, group.Rows);
        List<Warning> warnings = [.. x.Warnings, .. y.Warnings];
        if (x.FewValues < y.Levels.Length && y.Levels.Length > KindInference.MostOrdinalLevels)
        {
            warnings.Add(
                "columns_swapped",
                $"{Setting.X} and {Setting.Y} may be swapped: {Labels.Quote(x.Name)} has {x.FewValues} distinct values "
                    + $"and {Labels.Quote(y.Name)} has {y.Levels.Length}. The continuous column goes to {Setting.X}."
            );
        }

        long dropped = design.CountDropped(group, rows, warnings);
        double[]? frequencies = design.Frequencies(rows);
        var used = LevelsInUse.Of(y, rows, frequencies, group, warnings);
        return new Pair
        {
            XName = x.Name,
            YName = y.Name,
            GroupColumn = group.Column,
            Group = group.Name,
            X = RowDesign.Gather(x.Values, rows),
            Y = used.Codes,
            Levels = used.Levels,
            LevelPositions = used.Positions,
            ColumnLevelCount = y.Levels.Length,
            Rows = rows,
            Frequencies = frequencies,
            SamplingWeights = design.SamplingWeights(rows),
            Clusters = design.Clusters(rows),
            Dropped = dropped,
            CodedWarnings = warnings,
        };
    }

    private int[] CompleteRows(double[] x, int[] y, int[] rows)
    {
        int complete = 0;
        foreach (int row in rows)
        {
            complete += IsComplete(x, y, row - 1) ? 1 : 0;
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
        !double.IsNaN(x[index]) && y[index] >= 0 && design.Admits(index);
}
