namespace Polyserial.Engine.Fitting;

/// <summary>
/// A converged fit's result, whose numbers are overwritten for each next sample of its kind. It carries a fit to the
/// columns of a sweep or a bootstrap with no new objects, since collecting garbage stops every thread.
/// </summary>
internal sealed class ReusedFit
{
    private ReusedFit(Estimator estimator, FitOptions options, long rows, int[] levels)
    {
        int size = Psi.Length(levels.Length);
        Theta = new double[size];
        Covariance = new double[size * size];
        Result = new(estimator, options)
        {
            N = rows,
            LevelCodes = levels,
            Status = FitStatus.Converged,
            Estimate = new(Theta),
            StandardErrors = new(Covariance, size),
        };
    }

    public FitResult Result { get; }

    public double[] Theta { get; }

    public double[] Covariance { get; }

    /// <summary>The one that is kept for the fit of this number, which is replaced unless it suits.</summary>
    public static ReusedFit From(
        List<ReusedFit?> kept,
        int fit,
        Estimator estimator,
        FitOptions options,
        long rows,
        int[] levels
    )
    {
        while (kept.Count <= fit)
        {
            kept.Add(null);
        }

        bool suits =
            kept[fit]?.Result is { } last
            && ReferenceEquals(last.Options, options)
            && last.Estimator == estimator
            && last.N == rows
            && last.LevelCodes.AsSpan().SequenceEqual(levels);
        if (!suits)
        {
            kept[fit] = new(estimator, options, rows, levels);
        }

        return kept[fit]!;
    }
}
