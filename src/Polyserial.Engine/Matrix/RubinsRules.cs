namespace Polyserial.Engine.Matrix;

/// <summary>
/// Pools m imputed data sets: the estimate is the mean, and its variance the mean one plus (1 + 1/m) times that between
/// the sets (Rubin 1987).
/// </summary>
internal static class RubinsRules
{
    /// <summary>The variance that the missing values add to the mean of these estimates.</summary>
    public static double Added(double[] estimates)
    {
        double mean = Mean(estimates);
        return FactorFor(estimates.Length) * estimates.Sum(estimate => (estimate - mean) * (estimate - mean));
    }

    /// <summary>Exact where all are the same, as they are where nothing was imputed.</summary>
    public static double Mean(double[] estimates) =>
        estimates[0] + estimates.Average(estimate => estimate - estimates[0]);

    /// <summary>Turns the sum of the sets' covariances into the pooled covariance.</summary>
    /// <param name="sum">Row by row.</param>
    /// <param name="estimates">For each statistic, its estimate in each set.</param>
    public static void PoolCovariance(double[] sum, double[][] estimates)
    {
        (int size, int sets) = (estimates.Length, estimates[0].Length);
        double[] means = Array.ConvertAll(estimates, Mean);
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] /= sets;
        }

        for (int set = 0; set < sets; set++)
        {
            double root = Math.Sqrt(FactorFor(sets));
            double[] deviations = [.. estimates.Select((own, i) => root * (own[set] - means[i]))];
            for (int i = 0; i < size; i++)
            {
                LongSpans.AddScaled(sum.AsSpan(i * size, size), deviations[i], deviations);
            }
        }
    }

    /// <summary>The degrees of freedom of Barnard and Rubin (1999).</summary>
    /// <param name="share">The share of the variance that the missing values add.</param>
    /// <param name="sets">The number of data sets.</param>
    /// <param name="complete">The degrees of freedom of complete data.</param>
    public static double Freedom(double share, int sets, double complete = double.PositiveInfinity)
    {
        double observed = (1 - (2 / (complete + 3))) * complete * (1 - share);
        return 1 / ((share * share / (sets - 1)) + (1 / observed));
    }

    private static double FactorFor(int sets) => (1 + (1.0 / sets)) / (sets - 1);
}
