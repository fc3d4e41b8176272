using Polyserial.Kernels.Bivariate;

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

    // Stands for no end. It is further out than any standardised cut.
    private const double Edge = 1e4;

    // One slip should not condemn a row, nor throw off the columns after it.
    private const double Farthest = 4.5;

    private readonly ScoredRows _rows;

    // Row i holds the regression of column i on the earlier ones, and then its residual variance.
    private readonly double[][] _regressions;

    private JointSurprise(ScoredRows rows)
    {
        _rows = rows;
        int size = rows.Sample.Columns;

        // The inverse magnifies the entries' noise, so they are shrunk toward 0 as that grows.
        double ridge = Math.Max(3 * rows.Noise / (1 + (3 * rows.Noise)), 0.01);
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

    /// <summary>Writes −log of each level's probability, and narrows each latent normal to its level.</summary>
    private static void Observe(
        LatentMargin margin,
        ReadOnlySpan<byte> levels,
        Span<double> means,
        Span<double> variances,
        Span<double> surprises
    )
    {
        Span<double> lows = stackalloc double[Block];
        Span<double> highs = stackalloc double[Block];
        double[] cuts = margin.Cuts;
        for (int i = 0; i < levels.Length; i++)
        {
            // A missing value is one level without ends. A level that is too far out is drawn in.
            int level = levels[i];
            double perDeviation = 1 / Math.Sqrt(variances[i]);
            double low = level == 0 || level > cuts.Length ? -Edge : (cuts[level - 1] - means[i]) * perDeviation;
            double high = level >= cuts.Length ? Edge : (cuts[level] - means[i]) * perDeviation;
            double excess = double.MaxNative(low - Farthest, 0) + double.MinNative(high + Farthest, 0);
            lows[i] = low - excess;
            highs[i] = high - excess;
        }

        TruncatedNormal.Describe(lows, highs, surprises);
        for (int i = 0; i < levels.Length; i++)
        {
            means[i] += lows[i] * Math.Sqrt(variances[i]);
            variances[i] *= highs[i];
        }
    }

    /// <summary>
    /// Adds to the scores of a block of rows, and returns what each column added to the simulated ones.
    /// </summary>
    private double[] Score(int first, double[] scores)
    {
        int count = Math.Min(Block, scores.Length - first);
        double[] totals = new double[_regressions.Length];
        double[] allMeans = new double[totals.Length * count];
        double[] allVariances = new double[totals.Length * count];
        Span<double> surprises = stackalloc double[Block];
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

            if (_rows.Margins[column] is { } margin)
            {
                Observe(margin, _rows.Levels[column].AsSpan(first, count), means, variances, surprises);
                LongSpans.AddScaled(scores.AsSpan(first, count), 1, surprises);
                for (int i = Math.Max(_rows.Sample.Rows - first, 0); i < count; i++)
                {
                    totals[column] += surprises[i];
                }
            }
        }

        return totals;
    }
}
