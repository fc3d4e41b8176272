using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Matrix.Screening;

/// <summary>
/// A column's own distribution in the joint model, as cuts of a standard normal. An ordinal column keeps its observed
/// shares, because robust thresholds make rare levels too rare in small samples. A continuous one takes the medians of
/// its pairs' estimates, and is cut into a fine grid, which makes every pair a table.
/// </summary>
internal sealed class LatentMargin
{
    private const double GridStep = 0.125;
    private const int GridSide = 64;

    // No level that occurs is taken to be rarer than this.
    private const double LeastProbability = 1e-9;

    private readonly Spread _spread;

    public LatentMargin(MatrixSample sample, int column, PairEstimate[] pairs)
    {
        if (sample.Ordinal[column] is { } codes)
        {
            Cuts = FromShares(codes, sample.Weights, pairs[0].Task.Sample.Weights);
        }
        else
        {
            double location = Median(pairs, pair => SpreadIn(pair, column).Location),
                scale = Median(pairs, pair => SpreadIn(pair, column).Scale);
            _spread = new(location, scale);
            IsGrid = true;
            Cuts = [.. Enumerable.Range(-GridSide, 2 * GridSide).Select(k => (k + 0.5) * GridStep)];
        }

        Probabilities = new double[Cuts.Length + 1];
        for (int k = 0; k < Probabilities.Length; k++)
        {
            double above = k == 0 ? 1 : Normal.Cdf(-Cuts[k - 1]);
            Probabilities[k] = Math.Max(
                above - (k == Cuts.Length ? 0 : Normal.Cdf(-Cuts[k])),
                IsGrid ? 0 : LeastProbability
            );
        }

        Surprises = [.. Probabilities.Select((p, k) => IsGrid ? 0.5 * CentreOf(k) * CentreOf(k) : -Math.Log(p))];
        MeanSurprise = Spans.Dot(Probabilities, Surprises);
        Entropy = -Probabilities.Sum(p => p > 0 ? p * Math.Log(p) : 0);
    }

    public bool IsGrid { get; }

    public double[] Cuts { get; }

    public double[] Probabilities { get; }

    /// <summary>−log of each level's probability or density, but for a constant.</summary>
    public double[] Surprises { get; }

    public double MeanSurprise { get; }

    public double Entropy { get; }

    /// <summary>The number of levels, which is also the level of a missing value.</summary>
    public int Levels => Cuts.Length + 1;

    public static double CentreOf(int level) => (level - GridSide) * GridStep;

    public static byte GridLevelOf(double latent) =>
        (byte)Math.Clamp(Math.Round(latent / GridStep) + GridSide, 0, 2 * GridSide);

    /// <summary>Each level of an item is as likely as another. A continuous value follows its own margin.</summary>
    public double LogAtRandom(int level) =>
        Math.Log(IsGrid ? Math.Max(Probabilities[level], LeastProbability) : 1.0 / Levels);

    /// <summary>Bounded, so that the square of a gross error is still a number.</summary>
    public double Standardise(double value) => Math.Clamp((value - _spread.Location) / _spread.Scale, -1e6, 1e6);

    private static Spread SpreadIn(PairEstimate pair, int column) =>
        column == pair.Task.First ? pair.Margins.First : pair.Margins.Second;

    private static double Median(PairEstimate[] pairs, Converter<PairEstimate, double> read)
    {
        double[] values = Array.ConvertAll(pairs, read);
        Array.Sort(values);
        return 0.5 * (values[values.Length / 2] + values[(values.Length - 1) / 2]);
    }

    /// <summary>
    /// The shares among the fitted rows. A level that only the other rows have keeps its weight in those.
    /// </summary>
    private static double[] FromShares(OrdinalCodes codes, RowWeights all, RowWeights fitted)
    {
        double[] below = new double[codes.Levels.Length + 1];
        double[] inAll = new double[below.Length];
        for (int row = 0; row < codes.Ranks.Length; row++)
        {
            below[codes.Ranks[row]] += fitted[row];
            inAll[codes.Ranks[row]] += all[row];
        }

        below = [.. below.Zip(inAll, (own, whole) => own > 0 ? own : whole)];
        for (int k = 1; k < codes.Levels.Length; k++)
        {
            below[k] += below[k - 1];
        }

        return Array.ConvertAll(below[..^2], sum =>
            Normal.Quantile(Math.Clamp(sum / below[^2], LeastProbability, 1 - LeastProbability))
        );
    }
}
