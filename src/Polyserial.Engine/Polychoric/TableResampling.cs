namespace Polyserial.Engine.Polychoric;

/// <summary>
/// Where a full cell lies near its limit, the curvature can be nearly singular and the sandwich many times too large.
/// The spread of fits to resampled tables then takes its place.
/// </summary>
internal static class TableResampling
{
    /// <summary>They leave a standard error uncertain by 3.5%.</summary>
    public const int Resamples = 400;

    // The sandwich is not trusted beyond this multiple of the error that the model implies.
    private const double LargestInflation = 3;

    // From this mean on, a rounded normal number is as good as a Poisson count.
    private const double NormalFrom = 20;

    public static bool IsNeeded(TableFit fit) =>
        fit.StandardError > LargestInflation * fit.PlainError && fit.Discounted > 0;

    /// <summary>
    /// Gives each cell a Poisson count, so that its weight has the mean and the variance that the sandwich assumes. The
    /// seed is fixed, and cells draw in the order of their probabilities, so neither swapping the variables nor
    /// reversing one changes the result.
    /// </summary>
    public static TableTask[] Draw(TableFit fit)
    {
        CrossTable table = fit.Table;
        int[] cells =
        [
            .. Enumerable
                .Range(0, table.CellCount)
                .Where(cell => table.Weights[cell] > 0)
                .OrderBy(cell => fit.Probabilities[cell]),
        ];
        double[][] drawn = [.. Enumerable.Range(0, Resamples).Select(_ => new double[table.CellCount])];
        var random = new RandomSource(seed: 0, family: 0, index: 0);
        foreach (int cell in cells)
        {
            double unit = table.Squares[cell] > 0 ? table.Squares[cell] / table.Weights[cell] : table.Weights[cell],
                mean = table.Weights[cell] / unit,
                ofNone = Math.Exp(-mean);
            foreach (double[] weights in drawn)
            {
                weights[cell] = unit * Poisson(random, mean, ofNone);
            }
        }

        return Array.ConvertAll(drawn, weights => new TableTask(table.With(weights), fit));
    }

    /// <summary>Scales the influence to match, so that covariances and clusters agree with the new error.</summary>
    public static void ReplaceErrors(TableFit fit, TableFit[] resamples)
    {
        double[] errors = new double[fit.Table.Size];
        for (int parameter = 0; parameter < errors.Length; parameter++)
        {
            double sum = 0,
                squares = 0;
            int count = 0;
            foreach (TableFit resample in resamples)
            {
                // A resample that lacks a level has other thresholds.
                if (resample.Rho is not null && (parameter == 0 || resample.Table.Size == errors.Length)
                    && resample.At.Span[parameter] - fit.At.Span[parameter] is var change && double.IsFinite(change))
                {
                    sum += change;
                    squares += change * change;
                    count++;
                }
            }

            errors[parameter] =
                2 * count < resamples.Length ? double.NaN : Math.Sqrt((squares - (sum * sum / count)) / (count - 1));
        }

        if (errors[0] > 0)
        {
            fit.ResampledErrors = errors;
            foreach (ref double influence in fit.Influence)
            {
                influence *= errors[0] / fit.Error;
            }
        }
    }

    private static double Poisson(RandomSource random, double mean, double ofNone)
    {
        if (mean >= NormalFrom)
        {
            return Math.Max(Math.Round(mean + (Math.Sqrt(mean) * random.NextNormal())), 0);
        }

        int count = 0;
        for (double left = random.NextUniform() - ofNone, p = ofNone; left > 0 && p > 0; left -= p)
        {
            p *= mean / ++count;
        }

        return count;
    }
}
