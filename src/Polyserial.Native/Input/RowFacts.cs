using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>The weights and clusters of a pair's rows. Each is empty where it was not given.</summary>
internal sealed record RowFacts(double[] Frequencies, double[] SamplingWeights, int[] Clusters)
{
    /// <summary>The weights, by which Data counts each level's observations; null without any.</summary>
    public double[]? Weights =>
        Frequencies.Length > 0 ? Frequencies
        : SamplingWeights.Length > 0 ? SamplingWeights
        : null;

    public RowDesign Design => new(Weights, AreFrequencies: Frequencies.Length > 0, ClusterIds: null);

    public static string[] Names { get; } = ["freq", "sampling_weights", "cluster"];

    /// <summary>Whether they are numbers, none missing, of which Data's rules would have nothing to say.</summary>
    public static bool ArePlain(Func<string, Argument> find)
    {
        foreach (string name in Names)
        {
            RawValue given = find(name).Raw;
            if (given.Type != RawType.None && (!given.IsNumeric || HaveGaps(given.Doubles())))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A row that lacks its weight or its cluster loses its level too, and so is dropped.</summary>
    public static RowFacts Of(RowDesign design, int[] levels)
    {
        double[] weights = [.. design.Weights ?? []];
        int[] clusters = [.. design.ClusterIds ?? []];
        for (int row = 0; row < levels.Length; row++)
        {
            if (row < weights.Length && double.IsNaN(weights[row]))
            {
                (levels[row], weights[row]) = (-1, 1);
            }

            if (row < clusters.Length && clusters[row] < 0)
            {
                (levels[row], clusters[row]) = (-1, 0);
            }
        }

        return design.AreFrequencies ? new(weights, [], clusters) : new([], weights, clusters);
    }

    public static RowFacts Read(Func<string, Argument> find, int rows)
    {
        Argument freq = find("freq");
        Argument sampling = find("sampling_weights");
        Weighting.ThrowIfConflict(freq.IsGiven, sampling.IsGiven);
        return new(
            ReadWeights(freq, rows, areCounts: true),
            ReadWeights(sampling, rows, areCounts: false),
            ReadClusters(find("cluster"), rows)
        );
    }

    public static void CheckOnePerRow(Argument argument, long count, int rows)
    {
        if (count != rows)
        {
            throw argument.Fault($"has {count} values, but there are {rows} rows. Give one for each row.");
        }
    }

    /// <summary>Among weights and clusters, only a negative number can be a code.</summary>
    private static bool HaveGaps(double[] values) =>
        values.AsSpan().Contains(double.NaN)
        || (Array.Exists(values, value => value < 0) && PlainNumbers.HaveCodes(values));

    private static int[] ReadClusters(Argument argument, int rows)
    {
        if (!argument.IsGiven)
        {
            return [];
        }

        var column = new HostColumn(argument);
        CheckOnePerRow(argument, column.Values.AsColumn("must hold numbers or categories.", rows == 0).Length, rows);
        int[] clusters = new int[rows];
        column.WriteCodes(clusters);
        return Array.IndexOf(clusters, IntegerCodes.Missing) is >= 0 and int row
            ? throw argument.Fault($"is missing in row {row + 1}. Leave such rows out.")
            : clusters;
    }

    /// <summary>Data's rules come before the engine's own check, and need sound weights.</summary>
    private static double[] ReadWeights(Argument argument, int rows, bool areCounts)
    {
        if (!argument.IsGiven)
        {
            return [];
        }

        double[] weights = argument.AsColumn("must hold numbers.", rows == 0).Doubles();
        CheckOnePerRow(argument, weights.Length, rows);
        int row = Array.FindIndex(weights, weight =>
            !(weight >= 0 && (areCounts ? double.IsInteger(weight) : double.IsFinite(weight)))
        );
        return row < 0
            ? weights
            : throw argument.Fault(
                $"must hold {(areCounts ? "whole" : "finite")} numbers of 0 or more, but row {row + 1} is "
                    + (double.IsNaN(weights[row]) ? "missing." : $"{weights[row]}.")
            );
    }
}
