using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Matrix;

/// <summary>Scores a row by minus its log-likelihood over all columns. It finds answers given at random.</summary>
/// <remarks>
/// Column by column, the latent value is normal given the earlier ones, by their regression in the fitted matrix. The
/// row's level adds its log probability. Those earlier values are known only by their levels, so each is carried on as
/// the mean and variance that are left of it, which for a missing value are all that it had.
/// </remarks>
internal sealed class JointSurprise
{
    private const int Block = 256;

    // One slip should not condemn a row, nor throw off the columns after it.
    private const double Farthest = 4.5;
    private const double Ridge = 0.5;

    private readonly ScoredRows _rows;

    // Row i holds the regression of column i on the earlier ones, and then its residual variance.
    private readonly double[][] _regressions;

    private JointSurprise(ScoredRows rows)
    {
        _rows = rows;
        int size = rows.Sample.Columns;

        // The inverse magnifies the entries' noise, which grows with the columns and falls with the rows.
        double ridge = Math.Max(Ridge * size / (size + rows.Pairs.Average(pair => pair.N)), 0.01);
        double[] shrunk = [.. rows.Matrix.Select((entry, i) => i % (size + 1) == 0 ? 1 : (1 - ridge) * entry)];
        var factor = new Cholesky();
        factor.Factor(shrunk, size, size);
        _regressions = [.. Enumerable.Range(0, size).Select(factor.Regression)];
    }

    public static double[] Of(ScoredRows rows, MatrixMachine machine)
    {
        var joint = new JointSurprise(rows);
        double[] scores = new double[rows.Count];
        double[] totals = new double[rows.Sample.Columns];
        int blocks = (rows.Count + Block - 1) / Block;
        foreach (double[] own in machine.Map(blocks, Block, block => joint.Score(block * Block, scores)))
        {
            LongSpans.AddScaled(totals, 1, own);
        }

        // Each value's mean surprise is taken off, so that rows with different values can be compared.
        foreach (int column in rows.Columns)
        {
            byte missing = (byte)rows.Margins[column]!.Levels;
            byte[] levels = rows.Levels[column];
            ReadOnlySpan<byte> simulated = levels.AsSpan(rows.Sample.Rows);
            double mean = totals[column] / Math.Max(simulated.Length - simulated.Count(missing), 1);
            for (int row = 0; row < scores.Length; row++)
            {
                scores[row] -= levels[row] == missing ? 0 : mean;
            }
        }

        return [.. scores.Select((score, row) => score / Math.Sqrt(rows.Values[row]))];
    }

    /// <summary>Returns −log of the level's probability or density, and narrows the latent normal to that level.</summary>
    private static double Observe(LatentMargin margin, int level, ref double mean, ref double variance)
    {
        double deviation = Math.Sqrt(variance);
        if (margin.IsGrid)
        {
            double z = Math.Clamp((LatentMargin.CentreOf(level) - mean) / deviation, -Farthest, Farthest);
            mean += z * deviation;
            variance = 0;
            return (0.5 * z * z) + Math.Log(deviation);
        }

        double low = level == 0 ? -40 : (margin.Cuts[level - 1] - mean) / deviation;
        double high = level == margin.Cuts.Length ? 40 : (margin.Cuts[level] - mean) / deviation;

        // A level that is too far out is drawn in. For a truncated normal, E z = (φ(a) − φ(b))/P and
        // E z² = 1 + (a·φ(a) − b·φ(b))/P.
        double excess = Math.Max(low - Farthest, 0) + Math.Min(high + Farthest, 0);
        low -= excess;
        high -= excess;
        double probability = Math.Max(Normal.Cdf(high) - Normal.Cdf(low), 1e-12);
        double atLow = Normal.Density(low) / probability;
        double atHigh = Normal.Density(high) / probability;
        double shift = atLow - atHigh;
        mean += shift * deviation;
        variance *= Math.Clamp(1 + (low * atLow) - (high * atHigh) - (shift * shift), 0, 1);
        return -Math.Log(probability);
    }

    /// <summary>Adds to the scores of a block of rows, and returns what each column added to the simulated ones.</summary>
    private double[] Score(int first, double[] scores)
    {
        int count = Math.Min(Block, scores.Length - first);
        double[] totals = new double[_regressions.Length];
        double[] allMeans = new double[totals.Length * count];
        double[] allVariances = new double[totals.Length * count];
        foreach ((int column, double[] regression) in _regressions.Index())
        {
            Span<double> means = allMeans.AsSpan(column * count, count);
            Span<double> variances = allVariances.AsSpan(column * count, count);
            variances.Fill(regression[column]);
            for (int earlier = 0; earlier < column; earlier++)
            {
                double slope = regression[earlier];
                LongSpans.AddScaled(means, slope, allMeans.AsSpan(earlier * count));
                LongSpans.AddScaled(variances, slope * slope, allVariances.AsSpan(earlier * count));
            }

            for (int i = 0; i < count && _rows.Margins[column] is { } margin; i++)
            {
                int level = _rows.Levels[column][first + i];
                double surprise = level == margin.Levels ? 0 : Observe(margin, level, ref means[i], ref variances[i]);
                scores[first + i] += surprise;
                totals[column] += first + i < _rows.Sample.Rows ? 0 : surprise;
            }
        }

        return totals;
    }
}
