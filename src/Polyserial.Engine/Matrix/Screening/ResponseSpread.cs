namespace Polyserial.Engine.Matrix.Screening;

/// <summary>
/// Honest people differ in how much they use the ends of a scale. So a row's latent answers are all multiplied by its
/// own spread s, where log s takes five values with a normal's shape. Continuous columns have no spread.
/// </summary>
internal sealed class ResponseSpread
{
    private const double Step = 0.1;
    private const int MostSteps = 6;
    private const int MostRows = 2048;

    // Random answers look like a wide spread, so only this part of one is excused. Honest rows with a wide spread are
    // consistent, and few more of them are left out for it.
    private const double ExcusedShare = 0.65;

    private static readonly double[] Nodes = [-2, -1, 0, 1, 2];
    private static readonly double[] NodeWeights = [1 / 16.0, 4 / 16.0, 6 / 16.0, 4 / 16.0, 1 / 16.0];

    /// <param name="below">The deviation of log s below 0.</param>
    /// <param name="above">That above 0.</param>
    /// <param name="margins">The shares that the levels keep.</param>
    private ResponseSpread(double below, double above, LatentMargin?[] margins)
    {
        Spreads = below == 0 ? [1] : Array.ConvertAll(Nodes, node => Math.Exp((node < 0 ? below : above) * node));
        Weights = below == 0 ? [1] : NodeWeights;
        Cuts = Array.ConvertAll(margins, margin =>
            margin is null ? []
            : margin.IsGrid || below == 0 ? margin.Cuts
            : Array.ConvertAll(margin.Cuts, KeepingItsShare)
        );
    }

    /// <summary>The values of s that a row's likelihood is averaged over.</summary>
    public double[] Spreads { get; }

    public double[] Weights { get; }

    /// <summary>Each column's thresholds, at which the levels keep their shares.</summary>
    public double[][] Cuts { get; }

    /// <summary>
    /// The deviation of greatest likelihood. Rows that answer at random would raise it, so the likelihood is that of a
    /// mixture with such rows.
    /// </summary>
    public static ResponseSpread Of(ScoredRows rows, int[] honest, CancellationToken cancellation)
    {
        int stride = 1 + (honest.Length / MostRows);
        int[] used = [.. honest.Where((_, i) => i % stride == 0)];
        double[] counts = Array.ConvertAll(used, rows.CountOf);
        double[] atRandom = Array.ConvertAll(used, row => LogAtRandom(rows, row));
        double[] logs = new double[used.Length];
        double LogLikelihood(int steps)
        {
            cancellation.ThrowIfCancellationRequested();
            new RowLikelihood(rows, new(steps * Step, steps * Step, rows.Margins)).Write(used, logs);
            return OfMixture(logs, atRandom, counts);
        }

        // Climbs a grid, and ends at the top of the parabola through the last three points.
        (double before, double best, double next, int step) = (0, LogLikelihood(0), LogLikelihood(1), 0);
        while (next > best && step < MostSteps)
        {
            (before, best, next) = (best, next, LogLikelihood(++step + 1));
        }

        double shift = step > 0 && next < best ? 0.5 * (next - before) / ((2 * best) - next - before) : 0;
        double deviation = Step * (step + shift);
        return new(deviation, ExcusedShare * deviation, rows.Margins);
    }

    public double Draw(RandomSource random)
    {
        int node = 0;
        for (double left = random.NextUniform() - Weights[0]; left > 0; left -= Weights[node])
        {
            node++;
        }

        return Spreads[node];
    }

    private static double LogAtRandom(ScoredRows rows, int row)
    {
        double log = 0;
        foreach (int column in rows.Columns)
        {
            LatentMargin margin = rows.Margins[column]!;
            int level = rows.Levels[column][row];
            log += level == margin.Levels ? 0 : margin.LogAtRandom(level);
        }

        return log;
    }

    /// <summary>At the best share of random rows, which a few steps of EM find.</summary>
    private static double OfMixture(double[] logs, double[] atRandom, double[] counts)
    {
        double[] ratios = [.. logs.Zip(atRandom, (own, random) => Math.Exp(Math.Clamp(own - random, -300, 300)))];
        double share = 0.05;
        double all = counts.Sum();
        for (int round = 0; round < 8; round++)
        {
            double random = 0;
            for (int i = 0; i < ratios.Length; i++)
            {
                random += counts[i] * share / (share + ((1 - share) * ratios[i]));
            }

            share = Math.Clamp(random / all, 1e-4, 0.3);
        }

        return ratios.Select((ratio, i) => counts[i] * Math.Log(share + ((1 - share) * ratio))).Sum();
    }

    /// <summary>
    /// Solves Σ w·Φ(c/s) = Φ(cut) by Newton's method. Below 0 the sum is convex, so the steps cannot run away.
    /// </summary>
    private double KeepingItsShare(double cut)
    {
        double c = -Math.Abs(cut);
        double share = Normal.Cdf(c);
        for (double step = 1; Math.Abs(step) > 1e-5; c -= step)
        {
            double excess = -share;
            double slope = 0;
            foreach ((int node, double spread) in Spreads.Index())
            {
                excess += Weights[node] * Normal.Cdf(c / spread);
                slope += Weights[node] * Normal.Density(c / spread) / spread;
            }

            step = excess / slope;
        }

        return Math.CopySign(c, cut);
    }
}
