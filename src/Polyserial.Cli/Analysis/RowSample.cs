using Polyserial.Data.Variables;

namespace Polyserial.Cli.Analysis;

/// <summary>A row of the file: its value there, its x after any transform, and an index into the levels.</summary>
internal sealed record WeightedRow(int Row, double Value, double X, int Level, double Weight);

/// <summary>As many of a pair's rows as can be listed and plotted, however many it has.</summary>
internal sealed class RowSample
{
    public const double LowWeight = 0.1;

    private const int MostLeast = 100;
    private const int MostSpaced = 900;

    public RowSample(Pair pair, DataSet data, FitResult fit)
    {
        double[] weights = new double[pair.X.Length];
        fit.WriteWeights(data, weights);
        var least = new List<WeightedRow>();
        var spaced = new List<WeightedRow>();
        double stride = Math.Max(1, (double)pair.X.Length / MostSpaced),
            limit = double.PositiveInfinity;
        for (int i = 0; i < pair.X.Length; i++)
        {
            double weight = weights[i];
            WeightedRow Row() => new(pair.Rows[i], pair.X[i], data.X.Span[i], pair.Y[i], weight);
            LowCount += weight < LowWeight ? 1 : 0;
            if (i >= spaced.Count * stride)
            {
                spaced.Add(Row());
            }

            if (weight < limit)
            {
                least.Add(Row());
                limit = least.Count == 2 * MostLeast ? KeepLeast(least)[^1].Weight : limit;
            }
        }

        Count = pair.X.Length;
        Least = KeepLeast(least);
        Spaced = spaced;
    }

    public int Count { get; }

    /// <summary>How many of all rows weigh less than <see cref="LowWeight"/>.</summary>
    public int LowCount { get; }

    /// <summary>The least-weighted rows, from the least.</summary>
    public IReadOnlyList<WeightedRow> Least { get; }

    /// <summary>Every row, or evenly spaced ones where they are many.</summary>
    public IReadOnlyList<WeightedRow> Spaced { get; }

    private static List<WeightedRow> KeepLeast(List<WeightedRow> rows)
    {
        rows.Sort(
            (one, other) => one.Weight == other.Weight ? one.Row - other.Row : one.Weight.CompareTo(other.Weight)
        );
        rows.RemoveRange(Math.Min(rows.Count, MostLeast), Math.Max(rows.Count - MostLeast, 0));
        return rows;
    }
}
