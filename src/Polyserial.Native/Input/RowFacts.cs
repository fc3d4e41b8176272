using Polyserial.Engine;

namespace Polyserial.Native.Input;

/// <summary>The weights and clusters that may come with any data. Each is empty where it was not given.</summary>
internal sealed record RowFacts(double[] Frequencies, double[] SamplingWeights, int[] Clusters)
{
    public static RowFacts Read(Func<string, Argument> find, int rows)
    {
        Argument freq = find("freq");
        Argument sampling = find("sampling_weights");
        Argument cluster = find("cluster");
        if (freq.IsGiven && sampling.IsGiven)
        {
            throw new ArgumentException("Give either `freq` or `sampling_weights`, not both.");
        }

        int[] clusters = cluster.IsGiven ? OnePerRow(cluster, new OrdinalColumn(cluster, rows == 0).Codes, rows) : [];
        return clusters.AsSpan().IndexOf(OrdinalColumn.Missing) is >= 0 and int row
            ? throw cluster.Fault($"is missing in row {row + 1}. Leave such rows out.")
            : new(Weights(freq, rows, areCounts: true), Weights(sampling, rows, areCounts: false), clusters);
    }

    public static T[] OnePerRow<T>(Argument argument, T[] values, int rows) =>
        values.Length == rows
            ? values
            : throw argument.Fault($"has {values.Length} values, but there are {rows} rows. Give one for each row.");

    public MatrixData With(TableColumn[] columns) =>
        new(columns.Select(own => own.Column))
        {
            Frequencies = Frequencies,
            SamplingWeights = SamplingWeights,
            Clusters = Clusters,
        };

    private static double[] Weights(Argument argument, int rows, bool areCounts) =>
        argument.IsGiven ? Checked(argument, rows, areCounts) : [];

    private static double[] Checked(Argument argument, int rows, bool areCounts)
    {
        double[] weights = OnePerRow(argument, argument.AsColumn("must hold numbers.", rows == 0).Doubles(), rows);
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
