using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Model;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation;

/// <summary>One data set of a condition, and its place among those whose fits go to the same rows.</summary>
internal readonly record struct Repetition(SimulationCondition Condition, PartRows Rows, int Index, int Place)
    : IConsecutive<Repetition>
{
    public Repetition After(int steps) => new(Condition, Rows, Index + steps, Place + steps);
}

/// <summary>Draws one repetition's data set, and fits it in each of the design's ways.</summary>
internal sealed class RepetitionJob(SimulationDesign design) : ISampleJob<Repetition, PartRows>
{
    private readonly int _fits = design.Methods.Count;

    public ItemSize SizeOf(Repetition item) => new(item.Condition.N, _fits);

    public void Prepare(Repetition item, Workspace workspace)
    {
        Span<double> x = workspace.Scratch.Doubles(item.Condition.N);
        Span<int> y = workspace.Scratch.Integers(item.Condition.N);
        design.Draw(item.Condition, item.Index, x, y);
        workspace.Scratch.Loader.Load(workspace.Sample, x, y);
        for (int i = 0; i < _fits; i++)
        {
            workspace.Add(design.Methods[i].Estimator, design.Methods[i].Options);
        }
    }

    public PartRows Collect(Repetition item, Workspace workspace)
    {
        for (int i = 0; i < _fits; i++)
        {
            Record(item, i, _fits, workspace.Numbers(i));
        }

        return item.Rows;
    }

    /// <summary>Writes every column of the row for one of so many methods.</summary>
    public static void Record(Repetition item, int method, int methods, FitResult fit)
    {
        PartRows rows = item.Rows;
        int row = (item.Place * methods) + method;
        ModelParameters truth = item.Condition.Truth;
        rows.Cells[row] = (item.Condition.Index * methods) + method;
        rows.Repetitions[row] = item.Index;
        rows.Statuses[row] = fit.Status;
        rows.Backends[row] = fit.Backend ?? "";
        rows.Fallbacks[row] = fit.UsedFallback;
        rows.Evaluations[row] = fit.Evaluations;

        // A level that was not drawn leaves a gap in the scores.
        bool hasAllLevels = fit.LevelCodes.Length == truth.Levels;
        double[] scores = hasAllLevels ? [] : Array.ConvertAll(fit.LevelCodes, level => (double)level);
        ModelParameters? estimate = fit.Estimate,
            whole = hasAllLevels ? estimate : null;
        Interval? interval = fit.Interval;
        rows[Figure.Rho, row] = estimate?.Rho;
        rows[Figure.StandardError, row] = fit.StandardErrors?.Rho;
        rows[Figure.Lower, row] = interval?.Lower;
        rows[Figure.Upper, row] = interval?.Upper;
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

    private static double Degrees(ReadOnlySpan<double> estimate, ReadOnlySpan<double> truth)
    {
        double lengths = Math.Sqrt(Spans.Dot(estimate, estimate)) * Math.Sqrt(Spans.Dot(truth, truth));
        return double.RadiansToDegrees(Math.Acos(Math.Min(Math.Abs(Spans.Dot(estimate, truth)) / lengths, 1)));
    }
}
