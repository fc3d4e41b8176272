using MathNet.Numerics.Statistics;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>
/// Adds up a cell's repetitions, or a part's share of them, in memory that does not grow with them. A repetition gives
/// each measure one value, the mean over the cell's entries, so repetitions are the units of every Monte Carlo error.
/// </summary>
internal sealed class CellTally(CellTruth cell, CellTally? whole = null)
{
    private const int Bins = 10_000;

    private readonly long[] _statuses = new long[Enum.GetValues<FitStatus>().Length];

    // A cell's parts share it, since counts do not depend on their order.
    private readonly long[] _histogram = whole?._histogram ?? new long[Bins];
    private readonly RunningMean[] _means = new RunningMean[(int)Average.Count];

    // With several entries, each one's estimates.
    private readonly RunningMean[] _ofEntry = new RunningMean[cell.Entries.Length > 1 ? cell.Entries.Length : 0];
    private RunningStatistics _estimates = new();
    private long _fallbacks,
        _withErrors,
        _lackingLevels;

    private enum Average
    {
        SquaredError,
        AbsoluteError,
        StandardError,
        Covers,
        Rejects,
        Length,
        BiasMinusBaseline,
        MseMinusBaseline,
        PointPolyserial,
        SquaredAngle,
        Definite,
        Recall,
        FalseFlag,

        /// <summary>Of the entries about their means in the part, which gives the SD its Monte Carlo error.</summary>
        Variance,
        Count,
    }

    public static bool Needs(string column) =>
        column is "status" or "estimate" or "se" or "ci_lower" or "ci_upper" or "backend"
            or "point_polyserial" or "angle" or "fallback"
            or "definite" or "recall" or "false_flag";

    /// <summary>The tally of one part, to be added to this one.</summary>
    public CellTally Of(PartRows rows)
    {
        var part = new CellTally(cell, this);
        for (int first = 0; first < rows.Count; first += cell.RowsPerRepetition)
        {
            part.AddRepetition(rows, first);
        }

        for (int first = 0; first < rows.Count && _ofEntry.Length > 0; first += cell.RowsPerRepetition)
        {
            part.AddVariance(rows, first + cell.FirstRow);
        }

        return part;
    }

    public void AddToWhole()
    {
        CellTally sum = whole!;
        for (int i = 0; i < _statuses.Length; i++)
        {
            sum._statuses[i] += _statuses[i];
        }

        sum._fallbacks += _fallbacks;
        sum._withErrors += _withErrors;
        sum._lackingLevels += _lackingLevels;
        sum._estimates += _estimates;
        RunningMean.Merge(sum._means, _means);
        RunningMean.Merge(sum._ofEntry, _ofEntry);
    }

    public SimulationCell ToCell()
    {
        Measure? deviation = _ofEntry.Length == 0 ? _estimates.DeviationOf() : DeviationOfEntries();
        return new(cell)
        {
            Statuses = Enum.GetValues<FitStatus>().ToDictionary(status => status, status => _statuses[(int)status]),
            Fallbacks = _fallbacks,
            MissingStandardErrors = _statuses[(int)FitStatus.Converged] - _withErrors,
            MissingLevels = _lackingLevels,
            Mean = _estimates.MeanOf(),
            Bias = _estimates.MeanOf(minus: cell.Rho),
            StandardDeviation = deviation,
            Rmse = Of(Average.SquaredError).Root(),
            MeanStandardError = Of(Average.StandardError),
            StandardErrorBias = Of(Average.StandardError).Minus(deviation),
            Coverage = Of(Average.Covers),
            IntervalLength = Of(Average.Length),
            PointPolyserialBias =
                Of(Average.PointPolyserial) is { } mean && cell.PointPolyserial is { } truth
                    ? mean with { Value = mean.Value - truth }
                    : null,
            AngleRmse = Of(Average.SquaredAngle).Root(),
            Rejection = Of(Average.Rejects),
            MeanAbsoluteError = Of(Average.AbsoluteError),
            BiasMinusBaseline = Of(Average.BiasMinusBaseline),
            MseMinusBaseline = Of(Average.MseMinusBaseline),
            DefiniteShare = Of(Average.Definite),
            Recall = Of(Average.Recall),
            FalseFlag = Of(Average.FalseFlag),
            Quantiles = _estimates.Count == 0 ? [] : Quantiles(0.025, 0.25, 0.5, 0.75, 0.975),
        };
    }

    private static double? EstimateIn(PartRows rows, int row) =>
        rows.Statuses[row] == FitStatus.Converged ? rows[Figure.Rho, row] : null;

    private Measure? Of(Average average) => _means[(int)average].ToMeasure();

    private void Push(Average average, double? value)
    {
        if (value is { } known)
        {
            _means[(int)average].Push(known);
        }
    }

    private void AddRepetition(PartRows rows, int first)
    {
        double estimates = 0, squares = 0, distances = 0, errors = 0, lengths = 0, shifts = 0, gains = 0;
        int converged = 0, withError = 0, covering = 0, rejecting = 0, paired = 0;
        for (int i = 0; i < cell.Entries.Length; i++)
        {
            (int entry, double truth, double sign) = cell.Entries[i];
            int row = first + cell.FirstRow + entry;
            _statuses[(int)rows.Statuses[row]]++;
            if (EstimateIn(rows, row) is not { } rho)
            {
                continue;
            }

            // Moved to the cell's mean truth, so that an entry that fails does not shift the mean.
            double error = rho - truth,
                moved = (sign * rho) + (cell.Rho - (sign * truth));
            converged++;
            estimates += moved;
            squares += error * error;
            distances += Math.Abs(error);
            Interlocked.Increment(ref _histogram[Math.Clamp((int)(0.5 * (moved + 1) * Bins), 0, Bins - 1)]);
            if (_ofEntry.Length > 0)
            {
                _ofEntry[i].Push(rho);
            }

            if (
                (rows[Figure.StandardError, row], rows[Figure.Lower, row], rows[Figure.Upper, row])
                is ({ } se, { } lower, { } upper)
            )
            {
                withError++;
                errors += se;
                lengths += upper - lower;
                covering += lower <= truth && truth <= upper ? 1 : 0;
                rejecting += lower > 0 || upper < 0 ? 1 : 0;
            }

            if (EstimateIn(rows, first + cell.FirstRowOfBaseline + entry) is { } other)
            {
                paired++;
                shifts += sign * (rho - other);
                gains += (error * error) - ((other - truth) * (other - truth));
            }
        }

        _withErrors += withError;
        if (converged > 0)
        {
            _estimates.Push(estimates / converged);
            Push(Average.SquaredError, squares / converged);
            Push(Average.AbsoluteError, distances / converged);
        }

        if (withError > 0)
        {
            double share = 1.0 / withError;
            Push(Average.StandardError, errors * share);
            Push(Average.Length, lengths * share);
            Push(Average.Covers, covering * share);
            Push(Average.Rejects, rejecting * share);
        }

        if (paired > 0)
        {
            Push(Average.BiasMinusBaseline, shifts / paired);
            Push(Average.MseMinusBaseline, gains / paired);
        }

        AddStudyFigures(rows, first + cell.FirstRow, converged > 0);
    }

    private void AddStudyFigures(PartRows rows, int row, bool hasConverged)
    {
        if (cell.IsPolyserialFit)
        {
            _fallbacks += rows.Fallbacks[row] ? 1 : 0;
            if (hasConverged)
            {
                double? angle = rows[Figure.Angle, row];
                _lackingLevels += angle is null ? 1 : 0;
                Push(Average.SquaredAngle, angle * angle);
                Push(Average.PointPolyserial, rows[Figure.PointPolyserial, row]);
            }
        }
        else if (!cell.Design.Model.IsPair)
        {
            Push(Average.Definite, rows[Figure.Definite, row]);
            Push(Average.Recall, rows[Figure.Recall, row]);
            Push(Average.FalseFlag, rows[Figure.FalseFlag, row]);
        }
    }

    private void AddVariance(PartRows rows, int first)
    {
        RunningMean squares = default;
        for (int i = 0; i < _ofEntry.Length; i++)
        {
            if (_ofEntry[i].Count is > 1 and long count && EstimateIn(rows, first + cell.Entries[i].Index) is { } rho)
            {
                squares.Push((rho - _ofEntry[i].Mean) * (rho - _ofEntry[i].Mean) * count / (count - 1));
            }
        }

        Push(Average.Variance, squares.ToMeasure()?.Value);
    }

    /// <summary>The root of the entries' mean variance.</summary>
    private Measure? DeviationOfEntries() =>
        _ofEntry.Average(entry => entry.Variance) is { } variance
            ? ((Measure?)new Measure(variance, Of(Average.Variance)?.MonteCarloError)).Root()
            : null;

    /// <summary>For rising shares, in one pass.</summary>
    private double[] Quantiles(params double[] shares)
    {
        double[] quantiles = new double[shares.Length];
        long below = _histogram[0];
        for (int i = 0, bin = 0; i < shares.Length; i++)
        {
            for (double wanted = shares[i] * _statuses[(int)FitStatus.Converged]; below < wanted;)
            {
                below += _histogram[++bin];
            }

            quantiles[i] = (2 * (bin + 0.5) / Bins) - 1;
        }

        return quantiles;
    }
}
