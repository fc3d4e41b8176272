using MathNet.Numerics.Statistics;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>Adds up a cell's repetitions, or a part's share of them, in memory that does not grow with them.</summary>
internal sealed class CellTally(SimulationCondition condition, CellTally? whole = null)
{
    private const int Bins = 10_000;

    private readonly int[] _statuses = new int[Enum.GetValues<FitStatus>().Length];

    // A cell's parts share it, since counts do not depend on their order.
    private readonly int[] _histogram = whole?._histogram ?? new int[Bins];
    private RunningStatistics _estimates = new(),
        _squaredErrors = new(),
        _pointPolyserials = new(),
        _squaredAngles = new();
    private RunningStatistics _standardErrors = new(),
        _covered = new(),
        _lengths = new();
    private int _fallbacks;

    public static bool Needs(string column) =>
        column
            is "cell"
                or "status"
                or "estimate"
                or "se"
                or "ci_lower"
                or "ci_upper"
                or "point_polyserial"
                or "angle"
                or "fallback"
                or "backend";

    public CellTally ForPart() => new(condition, this);

    public void AddToWhole()
    {
        CellTally sum = whole!;
        for (int i = 0; i < _statuses.Length; i++)
        {
            sum._statuses[i] += _statuses[i];
        }

        sum._fallbacks += _fallbacks;
        sum._estimates += _estimates;
        sum._squaredErrors += _squaredErrors;
        sum._pointPolyserials += _pointPolyserials;
        sum._squaredAngles += _squaredAngles;
        sum._standardErrors += _standardErrors;
        sum._covered += _covered;
        sum._lengths += _lengths;
    }

    public void Add(RepetitionFit fit)
    {
        _statuses[(int)fit.Status]++;
        _fallbacks += fit.Part.Fallbacks[fit.Row] ? 1 : 0;
        if (
            fit.Status != FitStatus.Converged
            || fit[Figure.Rho] is not { } rho
            || fit[Figure.PointPolyserial] is not { } pointPolyserial
        )
        {
            return;
        }

        double truth = condition.Truth.Rho;
        _estimates.Push(rho);
        _squaredErrors.Push((rho - truth) * (rho - truth));
        _pointPolyserials.Push(pointPolyserial);
        Interlocked.Increment(ref _histogram[(int)(0.5 * (rho + 1) * Bins)]);
        if (fit[Figure.Angle] is { } angle)
        {
            _squaredAngles.Push(angle * angle);
        }

        if ((fit[Figure.StandardError], fit[Figure.Lower], fit[Figure.Upper]) is ({ } error, { } lower, { } upper))
        {
            _standardErrors.Push(error);
            _covered.Push(lower <= truth && truth <= upper ? 1 : 0);
            _lengths.Push(upper - lower);
        }
    }

    public SimulationCell ToCell(int index, FitMethod method, string? generator, double truePointPolyserial) =>
        new(index, condition, method, generator)
        {
            Statuses = Enum.GetValues<FitStatus>().ToDictionary(status => status, status => _statuses[(int)status]),
            Fallbacks = _fallbacks,
            MissingStandardErrors = (int)(_estimates.Count - _standardErrors.Count),
            MissingLevels = (int)(_estimates.Count - _squaredAngles.Count),
            Mean = _estimates.MeanOf(),
            Bias = _estimates.MeanOf(minus: condition.Truth.Rho),
            StandardDeviation = _estimates.DeviationOf(),
            Rmse = _squaredErrors.RootOf(),
            MeanStandardError = _standardErrors.MeanOf(),
            StandardErrorBias = Difference(_standardErrors.MeanOf(), _estimates.DeviationOf()),

            // The running mean of 0s and 1s is a ratio of counts but for rounding.
            Coverage = _covered.MeanOf() is { } share
                ? share with
                {
                    Value = Math.Round(share.Value * _covered.Count) / _covered.Count,
                }
                : null,
            IntervalLength = _lengths.MeanOf(),
            PointPolyserialBias = _pointPolyserials.MeanOf(minus: truePointPolyserial),
            AngleRmse = _squaredAngles.RootOf(),
            Quantiles = _estimates.Count == 0 ? [] : Quantiles(0.025, 0.25, 0.5, 0.75, 0.975),
        };

    private static Measure? Difference(Measure? left, Measure? right) =>
        left is { } a && right is { } b
            ? new(
                a.Value - b.Value,
                a.MonteCarloError is { } one && b.MonteCarloError is { } other ? double.Hypot(one, other) : null
            )
            : null;

    /// <summary>For rising shares, in one pass.</summary>
    private double[] Quantiles(params double[] shares)
    {
        double[] quantiles = new double[shares.Length];
        long below = _histogram[0];
        for (int i = 0, bin = 0; i < shares.Length; i++)
        {
            for (double wanted = shares[i] * _estimates.Count; below < wanted;)
            {
                below += _histogram[++bin];
            }

            quantiles[i] = (2 * (bin + 0.5) / Bins) - 1;
        }

        return quantiles;
    }
}

/// <summary>Measures of a stream of values, each with its Monte Carlo error.</summary>
internal static class RunningMoments
{
    public static Measure? MeanOf(this RunningStatistics values, double minus = 0) =>
        values.Count == 0
            ? null
            : new(values.Mean - minus, values.Count > 1 ? values.StandardDeviation / Math.Sqrt(values.Count) : null);

    /// <summary>The root of the mean, for a stream of squares.</summary>
    public static Measure? RootOf(this RunningStatistics squares) =>
        squares.MeanOf() is { } mean
            ? new(Math.Sqrt(mean.Value), mean.Value > 0 ? mean.MonteCarloError / (2 * Math.Sqrt(mean.Value)) : null)
            : null;

    /// <summary>The error uses the fourth moment, since estimates that break down are far from normal.</summary>
    public static Measure? DeviationOf(this RunningStatistics values) =>
        values.Count < 2
            ? null
            : new(
                values.StandardDeviation,
                values.Count > 3 && values.Variance > 0
                    ? values.StandardDeviation
                        * Math.Sqrt(Math.Max(values.PopulationKurtosis + 2, 0) / (4 * values.Count))
                    : null
            );
}
