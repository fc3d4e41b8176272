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

    public required IReadOnlyList<InputWarning> CodedWarnings { get; init; }
}
