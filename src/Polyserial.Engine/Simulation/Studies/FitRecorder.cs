using Polyserial.Engine.Model;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Studies;

/// <summary>Writes fits into a part, whose rows go by repetition, then by method, then by entry.</summary>
internal sealed class FitRecorder(SimulationDesign design)
{
    private readonly int _methods = design.Methods.Count;
    private readonly int _kinds = design.Model.Kinds.Length;
    private readonly int[] _kindOfEntry = Array.ConvertAll(
        design.Model.Entries,
        entry => Array.IndexOf(design.Model.Kinds, entry.Kind)
    );

    /// <summary>Writes the columns that every study has, and returns the row.</summary>
    public int Record(Repetition item, int method, int entry, in EntryFit fit, string backend)
    {
        PartRows rows = item.Rows;
        int row = (((item.Place * _methods) + method) * _kindOfEntry.Length) + entry;
        rows.Cells[row] = (((item.Condition.Index * _methods) + method) * _kinds) + _kindOfEntry[entry];
        rows.Repetitions[row] = item.Index;
        rows.Statuses[row] = fit.Status;
        rows.Backends[row] = backend;
        rows[Figure.Rho, row] = fit.Rho;
        rows[Figure.StandardError, row] = fit.Error;
        rows[Figure.Lower, row] = fit.Interval?.Lower;
        rows[Figure.Upper, row] = fit.Interval?.Upper;
        return row;
    }

    /// <summary>Writes every column of a polyserial fit.</summary>
    public void Record(Repetition item, int method, FitResult fit, in EntryFit figures)
    {
        PartRows rows = item.Rows;
        int row = Record(item, method, entry: 0, figures, fit.Backend ?? "");
        rows.Fallbacks[row] = fit.UsedFallback;
        rows.Evaluations[row] = fit.Evaluations;

        // A level that was not drawn leaves a gap in the scores.
        ModelParameters truth = item.Condition.Truth;
        bool hasAllLevels = fit.LevelCodes.Length == truth.Levels;
        double[] scores = hasAllLevels ? [] : Array.ConvertAll(fit.LevelCodes, level => (double)level);
        ModelParameters? estimate = fit.Estimate,
            whole = hasAllLevels ? estimate : null;
        rows[Figure.PointPolyserial, row] = estimate?.PointPolyserial(scores);
        rows[Figure.Mu, row] = estimate?.Mu;
        rows[Figure.Sigma2, row] = estimate?.Sigma2;
        rows[Figure.Angle, row] = whole is null ? null : Degrees(whole.Values, truth.Values);
        rows[Figure.Objective, row] = fit.Objective;
        ReadOnlySpan<double> thresholds = whole is null ? [] : whole.Values[Theta.FirstThreshold..];
        for (int k = 0; k < rows.Thresholds; k++)
        {
            rows[Figure.FirstThreshold + k, row] = k < thresholds.Length ? thresholds[k] : null;
        }
    }

    /// <summary>A rival among polyserial fits, which has none of their other figures.</summary>
    public void RecordRival(Repetition item, int method, in EntryFit fit)
    {
        PartRows rows = item.Rows;
        int row = Record(item, method, entry: 0, fit, backend: "");
        (rows.Fallbacks[row], rows.Evaluations[row]) = (false, 0);
        for (Figure figure = Figure.PointPolyserial; figure < Figure.FirstThreshold + rows.Thresholds; figure++)
        {
            rows[figure, row] = null;
        }
    }

    private static double Degrees(ReadOnlySpan<double> estimate, ReadOnlySpan<double> truth)
    {
        double lengths = Math.Sqrt(Spans.Dot(estimate, estimate)) * Math.Sqrt(Spans.Dot(truth, truth));
        return double.RadiansToDegrees(Math.Acos(Math.Min(Math.Abs(Spans.Dot(estimate, truth)) / lengths, 1)));
    }
}

/// <summary>What a sweep keeps of any estimate of one correlation.</summary>
internal readonly record struct EntryFit(FitStatus Status, double? Rho, double? Error, Interval? Interval)
{
    public BootstrapStatistic? Resampled { get; init; }

    /// <summary>With the bootstrap's standard error and interval, where the method names those.</summary>
    public EntryFit For(FitMethod method) =>
        method.Resamples == 0
            ? this
            : new(
                Status,
                Rho,
                Resampled?.StandardError,
                method.Interval switch
                {
                    SweepInterval.Bca => Resampled?.Bca,
                    SweepInterval.Basic => Resampled?.Basic,
                    _ => Resampled?.Percentile,
                }
            );
}
