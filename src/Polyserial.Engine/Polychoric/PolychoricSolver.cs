using Polyserial.Engine.Samples;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>Takes two ordinal columns to a status and an estimate. One thread reuses it for all of its pairs.</summary>
internal sealed class PolychoricSolver(IPairKernels kernels, PolychoricOptions options)
{
    // The last step is taken too, so the error is far smaller. A resample's ρ needs only four decimals.
    private const double Tolerance = 1e-6;
    private const double DrawTolerance = 5e-4;

    // Beside a robust fit, ML is only a start and a figure to compare with. This leaves it good to about 1e-3.
    private const double MlTolerance = 0.03;

    private CellLimit _limit;
    private double _rows;

    public static Defect NoRows =>
        new(FitStatus.TooLittleData, "No row has both values. Check the columns and their missing values.");

    public PolychoricOptions Options => options;

    public TableProblem Problem => Search.Problem;

    public TableSearch Search { get; } = new(new(), kernels);

    public FitStatus Status { get; private set; }

    /// <summary>Why the table was not searched at all.</summary>
    public Defect? Defect { get; private set; }

    /// <summary>ρ at a second, higher minimum, where one was found.</summary>
    public double? OtherMinimum { get; private set; }

    /// <summary>ρ by maximum likelihood, beside a robust fit that had no start.</summary>
    public double? MlRho { get; private set; }

    public double Rho => Problem.Evaluation.At[0];

    /// <summary>
    /// What the interval multiplies the standard error by. In a sparse table the sandwich is too small, so under the
    /// default limit Fisher's interval takes n − k for n, with k parameters.
    /// </summary>
    public double Widening =>
        Problem.Evaluation.Limit.Allowance > 0 && Options.Interval == IntervalMethod.Fisher
            ? 1 / Math.Sqrt(Math.Max(1 - (Problem.Evaluation.Size / _rows), 0.25))
            : 1;

    /// <summary>Fits the table. A resample gives the <paramref name="parent"/> that it was drawn from.</summary>
    public void Fit(
        OrdinalCodes first,
        OrdinalCodes second,
        RowWeights weights,
        TableParent? parent,
        CancellationToken cancellation
    )
    {
        Problem.Load(first, second, weights);
        _rows = Problem.Table.Total * (parent?.RowsPerWeight ?? Problem.Table.RowsPerWeight);
        _limit = Options.LimitFor(_rows);
        OtherMinimum = null;
        MlRho = null;
        Defect = FindDefect();
        Status = Defect?.Status ?? Minimise(parent?.At, cancellation);
    }

    /// <summary>What this table's resamples follow.</summary>
    public TableParent AsParent()
    {
        CrossTable table = Problem.Table;
        bool hasAllLevels = Problem.Evaluation.Size == table.First.Levels.Length + table.Second.Levels.Length - 1;
        double[] at = Status == FitStatus.Converged && hasAllLevels ? [.. Problem.Evaluation.At] : [];
        return new(at, table.RowsPerWeight);
    }

    public PolychoricFit Result()
    {
        CrossTable table = Problem.Table;
        bool usable = Status.IsUsable();
        int size = Problem.Evaluation.Size;
        double[] kept = usable ? TableInfluence.Covariance(this) : [];
        int[] ofFirst = usable ? Problem.First.Places(1) : [];
        int[] ofSecond = usable ? Problem.Second.Places(Problem.First.Kept.Count) : [];
        int[] places = usable ? [0, .. ofFirst, .. ofSecond] : [];
        double Covariance(int i, int j) => i < 0 || j < 0 ? double.NaN : kept[(i * size) + j];
        double Threshold(int place) =>
            place switch
            {
                TableMargin.BelowAll => double.NegativeInfinity,
                TableMargin.AboveAll => double.PositiveInfinity,
                _ => Problem.Evaluation.At[place],
            };
        PolychoricMargin Margin(TableMargin margin, OrdinalCodes codes, int[] own) =>
            new()
            {
                Levels = [.. margin.Present.Select(rank => codes.Levels[rank])],
                Thresholds = Array.ConvertAll(own, Threshold),
                ThresholdErrors = Array.ConvertAll(own, place => Math.Sqrt(Covariance(place, place))),
            };

        double? error = usable ? Math.Sqrt(kept[0]) : null;
        return new(Options, Widening)
        {
            Status = Status,
            Warnings = PolychoricWarnings.Of(this, error),
            N = table.N,
            Rho = usable ? Rho : null,
            StandardError = error,
            Covariance = places.SelectMany(_ => places, Covariance).ToArray(),
            Objective = usable ? Problem.Loss : null,
            First = Margin(Problem.First, table.First, ofFirst),
            Second = Margin(Problem.Second, table.Second, ofSecond),
            Cells = usable ? Problem.Cells() : [],
        };
    }

    private FitStatus Minimise(ReadOnlySpan<double> start, CancellationToken cancellation)
    {
        TableEvaluation table = Problem.Evaluation;
        bool isJoint = Options.Estimator.Kind != EstimatorKind.TwoStep;
        bool follows = start.Length == table.Size;
        FitStatus Run() => Search.Run(isJoint, follows ? DrawTolerance : Tolerance, cancellation);
        if (isJoint && follows)
        {
            start.CopyTo(table.At);
        }

        // The model fits any 2 by 2 table exactly, so no cell ends over its limit.
        if (_limit.IsNone || (Problem.IsTwoByTwo && Options.Estimator.C is null))
        {
            table.Limit = CellLimit.None;
            FitStatus ofLikelihood = Run();
            MlRho = ofLikelihood.IsUsable() ? Rho : null;
            return ofLikelihood;
        }

        if (!follows)
        {
            FindMl(cancellation);
        }

        FitStatus status = Run();
        if (!status.IsUsable())
        {
            // The likelihood's minimum leaves no cell without probability, so it is the safest second start.
            Problem.Begin(CellLimit.None);
            Run();
            table.Limit = _limit;
            return Run();
        }

        return follows || !Problem.DiscountsMuch() ? status : TryOtherSign(Run);
    }

    /// <summary>The default limit goes on from there. The published one starts from the margins.</summary>
    private void FindMl(CancellationToken cancellation)
    {
        Problem.Evaluation.Limit = CellLimit.None;
        MlRho = Search.Run(freesThresholds: true, MlTolerance, cancellation).IsUsable() ? Rho : null;
        Problem.Evaluation.Limit = _limit;
        if (MlRho is null || Options.Estimator.C is not null)
        {
            Problem.Begin(_limit);
        }
    }

    /// <summary>
    /// Where a large part of the table contradicts the rest, the start may have followed the smaller part.
    /// </summary>
    private FitStatus TryOtherSign(Func<FitStatus> run)
    {
        double rho = Rho;
        double loss = Problem.Loss;
        Problem.Begin(_limit);
        Problem.Evaluation.At[0] = -Math.CopySign(0.6, rho);
        FitStatus other = run();
        bool isOther = other.IsUsable() && Math.Abs(Rho - rho) > 0.01;
        if (isOther && Problem.Loss < loss)
        {
            OtherMinimum = rho;
            return other;
        }

        OtherMinimum = isOther ? Rho : null;
        Problem.Begin(_limit);
        return run();
    }

    private Defect? FindDefect()
    {
        CrossTable table = Problem.Table;
        int rows = Problem.First.Present.Count;
        int columns = Problem.Second.Present.Count;
        if (table.N == 0)
        {
            return NoRows;
        }

        if (rows == 1 || columns == 1)
        {
            string name = (rows == 1 ? table.First : table.Second).Name;
            return new(
                FitStatus.NoVariation,
                $"{name} has only one level in the rows that have both values, and a correlation needs at least two."
            );
        }

        if (table.N < rows + columns)
        {
            return new(
                FitStatus.TooLittleData,
                $"{table.N} rows are too few for a table of {rows} by {columns} levels. Add rows or merge "
                    + $"levels{Remedy.Aside(Setting.MergeLevels)}."
            );
        }

        Problem.Begin(_limit);
        if (Problem.HasOneEmptyCell && Options.Correction > 0)
        {
            table.Correct(Problem.First.Present, Problem.Second.Present, Options.Correction);
            Problem.Begin(_limit);
        }

        if (Problem.IsStaircase(asFitted: false))
        {
            return new(FitStatus.Separation, PolychoricWarnings.OfStaircase(Problem));
        }

        // In a large and thin table most rows are over their limit. The search then takes long, and ends far off.
        (int mostCells, double leastRowsPerCell) = Options.Estimator.C is null ? (2500, 0.5) : (5000, 3);
        bool isTooThin = Problem.CellCount > mostCells && table.N < leastRowsPerCell * Problem.CellCount;
        return isTooThin && !_limit.IsNone
            ? new(
                FitStatus.TooLittleData,
                $"{table.N} rows are too few for a robust fit to {rows} by {columns} levels. Treat the columns as "
                    + $"continuous{Remedy.Aside(Setting.Continuous)}, merge levels, or use {PolychoricWarnings.Ml}."
            )
            : null;
    }
}

/// <summary>What the resamples of a table take from its fit.</summary>
/// <param name="At">The parameters, where it converged with every level of both columns; otherwise empty.</param>
/// <param name="RowsPerWeight">A resample's own would be wrong, as it sums the weights of a row's copies.</param>
internal sealed record TableParent(double[] At, double RowsPerWeight);
