using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Model;
using Polyserial.Engine.Numerics;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation;

/// <summary>Draws one repetition's data set, and fits it in each of the design's ways.</summary>
internal sealed class RepetitionJob(SimulationDesign design)
    : ISampleJob<(SimulationCondition Condition, int Repetition), RepetitionFit[]>
{
    public ItemSize SizeOf((SimulationCondition Condition, int Repetition) item) =>
        new(item.Condition.N, design.Methods.Count);

    public void Prepare((SimulationCondition Condition, int Repetition) item, Workspace workspace)
    {
        Span<double> x = workspace.Scratch.Doubles(item.Condition.N);
        Span<int> y = workspace.Scratch.Integers(item.Condition.N);
        design.Draw(item.Condition, item.Repetition, x, y);
        workspace.Scratch.Loader.Load(workspace.Sample, x, y);
        for (int i = 0; i < design.Methods.Count; i++)
        {
            workspace.Add(design.Methods[i].Estimator, design.Methods[i].Options);
        }
    }

    public RepetitionFit[] Collect((SimulationCondition Condition, int Repetition) item, Workspace workspace)
    {
        var fits = new FitResult[design.Methods.Count];
        for (int i = 0; i < fits.Length; i++)
        {
            fits[i] = workspace.Result(i);
        }

        return RowsOf(item, fits);
    }

    public static RepetitionFit[] RowsOf(
        (SimulationCondition Condition, int Repetition) item,
        ReadOnlySpan<FitResult> fits
    )
    {
        int each = item.Condition.Truth.Levels - 1;
        var rows = new RepetitionFit[fits.Length];
        double[] thresholds = new double[fits.Length * each];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = RowOf(fits[i], item.Condition.Truth, thresholds.AsMemory(i * each, each));
            (rows[i].Cell, rows[i].Repetition) = ((item.Condition.Index * rows.Length) + i, item.Repetition);
        }

        return rows;
    }

    private static RepetitionFit RowOf(FitResult fit, ModelParameters truth, Memory<double> thresholds)
    {
        // A level that was not drawn leaves a gap in the scores.
        bool hasAllLevels = fit.LevelCodes.Length == truth.Levels;
        double[] scores = hasAllLevels ? [] : Array.ConvertAll(fit.LevelCodes, level => (double)level);
        ModelParameters? estimate = fit.Estimate,
            whole = hasAllLevels ? estimate : null;
        whole?.Values[Theta.FirstThreshold..].CopyTo(thresholds.Span);
        Interval? interval = fit.Interval;
        return new()
        {
            Status = fit.Status,
            Rho = estimate?.Rho,
            StandardError = fit.StandardErrors?.Rho,
            Lower = interval?.Lower,
            Upper = interval?.Upper,
            PointPolyserial = estimate?.PointPolyserial(scores),
            Mu = estimate?.Mu,
            Sigma2 = estimate?.Sigma2,
            Thresholds = whole is null ? default : thresholds,
            Angle = whole is null ? null : Degrees(whole.Values, truth.Values),
            Objective = fit.Objective,
            UsedFallback = fit.UsedFallback,
            Evaluations = fit.Evaluations,
            Backend = fit.Backend ?? "",
        };
    }

    private static double Degrees(ReadOnlySpan<double> estimate, ReadOnlySpan<double> truth)
    {
        double lengths = Math.Sqrt(Spans.Dot(estimate, estimate)) * Math.Sqrt(Spans.Dot(truth, truth));
        return double.RadiansToDegrees(Math.Acos(Math.Min(Math.Abs(Spans.Dot(estimate, truth)) / lengths, 1)));
    }
}
