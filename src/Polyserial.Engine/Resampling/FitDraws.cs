using Polyserial.Engine.Model;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// One fit's statistics in every resample: θ, then the point polyserial. Each resample writes only its own place.
/// </summary>
internal sealed class FitDraws
{
    public FitDraws(FitResult fit, int resamples)
    {
        Fit = fit;
        Estimate = fit.Estimate!;
        Statuses = new FitStatus[resamples];
        Values = Unwritten();
        Errors = Unwritten();
        Accelerations = new double?[Values.Length];
        PointPolyserialGradient = new double[PointPolyserial];
        PointPolyserialFormula.Value(Estimate.Values, fit.Scores, PointPolyserialGradient);
    }

    public FitResult Fit { get; }

    public ModelParameters Estimate { get; }

    /// <summary>The point polyserial's index among the statistics.</summary>
    public int PointPolyserial => Estimate.Values.Length;

    public double[] PointPolyserialGradient { get; }

    public FitStatus[] Statuses { get; }

    public double[][] Values { get; }

    public double[][] Errors { get; }

    public double?[] Accelerations { get; }

    public double? DifferenceAcceleration { get; set; }

    public LinearStart? LinearStart { get; set; }

    public double ValueOf(int statistic) =>
        statistic == PointPolyserial ? Fit.PointPolyserial!.Value : Estimate.Values[statistic];

    public double? ErrorOf(int statistic) =>
        statistic == PointPolyserial
            ? Fit.StandardErrors?.Along(PointPolyserialGradient)
            : Fit.StandardErrors?.Of(statistic);

    /// <summary>Writes the full-sample θ for a resample that kept only some categories, counted from 1.</summary>
    public void WriteStart(ReadOnlySpan<int> kept, Span<double> theta)
    {
        ReadOnlySpan<double> thresholds = Estimate.Values[Theta.FirstThreshold..];
        Estimate.Values[..Theta.FirstThreshold].CopyTo(theta);
        for (int k = 1; k < kept.Length; k++)
        {
            theta[Theta.FirstThreshold + k - 1] = 0.5 * (thresholds[kept[k - 1] - 1] + thresholds[kept[k] - 2]);
        }
    }

    /// <summary>A lost inner level has two equal thresholds; a lost outer level leaves its threshold unknown.</summary>
    public void Record(int resample, FitResult result)
    {
        Statuses[resample] = result.Status;
        bool hasAll = result.IsUsable && result.LevelCodes.Length == Estimate.Levels;
        for (int statistic = 0; !hasAll && statistic < Values.Length; statistic++)
        {
            Values[statistic][resample] = Errors[statistic][resample] = double.NaN;
        }

        if (!result.IsUsable)
        {
            return;
        }

        ReadOnlySpan<double> theta = result.Estimate!.Values;
        ReadOnlySpan<int> kept = result.LevelCodes;
        for (int i = 0; i < theta.Length; i++)
        {
            int k = i - Theta.FirstThreshold;
            (int from, int to) =
                k < 0 ? (i, i) : (Theta.FirstThreshold + kept[k] - 1, Theta.FirstThreshold + kept[k + 1] - 2);
            for (int statistic = from; statistic <= to; statistic++)
            {
                Values[statistic][resample] = theta[i];
                Errors[statistic][resample] = result.StandardErrors?.Of(i) ?? double.NaN;
            }
        }

        Span<double> scores = stackalloc double[kept.Length],
            gradient = stackalloc double[theta.Length];
        for (int k = 0; k < kept.Length; k++)
        {
            scores[k] = Fit.Scores?[kept[k] - 1] ?? kept[k];
        }

        Values[PointPolyserial][resample] = PointPolyserialFormula.Value(theta, scores, gradient);
        Errors[PointPolyserial][resample] = result.StandardErrors?.Along(gradient) ?? double.NaN;
    }

    // Each resample writes its own places first, so the workers share the cost of touching new memory.
    private double[][] Unwritten()
    {
        double[][] statistics = new double[PointPolyserial + 1][];
        for (int i = 0; i < statistics.Length; i++)
        {
            statistics[i] = GC.AllocateUninitializedArray<double>(Statuses.Length);
        }

        return statistics;
    }
}
