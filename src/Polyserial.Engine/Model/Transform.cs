namespace Polyserial.Engine;

/// <summary>
/// A change of x's scale before fitting. ρ is then the correlation of the transformed x with the latent variable.
/// </summary>
public enum Transform
{
    /// <summary>x as it is.</summary>
    None,

    /// <summary>The natural logarithm. Every x must be above 0.</summary>
    Log,

    /// <summary>
    /// Φ⁻¹(rank/(N + 1)), where tied values share their mean rank. Only the order of x then counts.
    /// </summary>
    NormalScores,
}

/// <summary>Transforms a column in place. NaN stays NaN, and an infinity is left for the fit to refuse.</summary>
internal static class Transforms
{
    /// <summary>Returns the index of the first value that has no logarithm, or −1.</summary>
    /// <param name="transform">The transform.</param>
    /// <param name="x">The column.</param>
    /// <param name="weights">Each row's weight, or empty. A row of weight 0 takes no part.</param>
    /// <param name="areFrequencies">Whether a weight counts rows. Other weights are scaled to a mean of 1.</param>
    public static int Apply(Transform transform, Span<double> x, ReadOnlySpan<double> weights, bool areFrequencies)
    {
        if (transform == Transform.NormalScores)
        {
            ToNormalScores(x, weights, areFrequencies);
        }

        return transform == Transform.Log ? ToLogarithms(x, weights) : -1;
    }

    private static int ToLogarithms(Span<double> x, ReadOnlySpan<double> weights)
    {
        int firstFault = -1;
        for (int row = x.Length - 1; row >= 0; row--)
        {
            firstFault = x[row] <= 0 && (weights.IsEmpty || weights[row] > 0) ? row : firstFault;
            x[row] = x[row] <= 0 ? 0 : Math.Log(x[row]);
        }

        return firstFault;
    }

    private static void ToNormalScores(Span<double> x, ReadOnlySpan<double> weights, bool areFrequencies)
    {
        double[] values = new double[x.Length];
        int[] rows = new int[x.Length];
        int count = 0;
        double total = 0;
        for (int row = 0; row < x.Length; row++)
        {
            if (double.IsFinite(x[row]) && (weights.IsEmpty || weights[row] > 0))
            {
                values[count] = x[row];
                rows[count] = row;
                count++;
                total += weights.IsEmpty ? 1 : weights[row];
            }
        }

        Array.Sort(values, rows, 0, count);
        double n = areFrequencies ? total : count,
            below = 0;
        for (int first = 0, end = 0; first < count; first = end)
        {
            double tied = 0;
            for (; end < count && values[end] == values[first]; end++)
            {
                tied += weights.IsEmpty ? 1 : weights[rows[end]] * (n / total);
            }

            // The tied rows hold ranks below + 1 to below + tied.
            double score = Normal.Quantile((below + (0.5 * (tied + 1))) / (n + 1));
            foreach (int row in rows.AsSpan(first..end))
            {
                x[row] = score;
            }

            below += tied;
        }
    }
}
