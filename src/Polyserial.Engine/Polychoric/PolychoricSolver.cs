using Polyserial.Engine.Samples;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Polychoric;

/// <summary>Takes two ordinal columns to a status and an estimate. One thread reuses it for all of its pairs.</summary>
internal sealed class PolychoricSolver(IPairKernels kernels, PolychoricOptions options)
{
    // The last step is taken too, so the error is far smaller. A resample's ρ needs only four decimals.
    private const double Tolerance = 1e-6;
    private const double DrawTolerance = 5e-4;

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

    public double Rho => Problem.Evaluation.At[0];

    /// <summary>Fits from <paramref name="start"/>, where that has a threshold between all levels that occur.</summary>
    public void Fit(
        OrdinalCodes first,
        OrdinalCodes second,
        RowWeights weights,
        ReadOnlySpan<double> start,
        CancellationToken cancellation
    )
    {
        Problem.Load(first, second, weights);
        Defect = FindDefect();
        OtherMinimum = null;
        Status = Defect?.Status ?? Minimise(start, cancellation);
    }

    public PolychoricFit Result()
    {
        CrossTable table = Problem.Table;
        bool usable = Status.IsUsable();
        double[] errors = new double[usable ? Problem.Evaluation.Size : 0],
            influence = new double[table.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = TableInfluence.Write(this, i, influence);
        }

        PolychoricMargin Margin(TableMargin margin, OrdinalCodes codes, int first) =>
            new()
            {
                Levels = [.. margin.Present.Select(rank => codes.Levels[rank])],
                Thresholds = usable
                    ? margin.Spread(Problem.Evaluation.At[first..], double.NegativeInfinity, double.PositiveInfinity)
                    : [],
                ThresholdErrors = usable ? margin.Spread(errors.AsSpan(first), double.NaN, double.NaN) : [],
            };

        return new(Options)
        {
            Status = Status,
            Warnings = PolychoricWarnings.Of(this, usable ? errors[0] : null),
            N = table.N,
            Rho = usable ? Rho : null,
            StandardError = usable ? errors[0] : null,
            Objective = usable ? Problem.Loss : null,
            First = Margin(Problem.First, table.First, 1),
            Second = Margin(Problem.Second, table.Second, Problem.First.Kept.Count),
            Cells = usable ? Problem.Cells() : [],
        };
    }

    private FitStatus Minimise(ReadOnlySpan<double> start, CancellationToken cancellation)
    {
        TableEvaluation table = Problem.Evaluation;
        bool isJoint = Options.Estimator != CorrelationEstimator.TwoStep,
            follows = start.Length == table.Size;
        FitStatus Run() => Search.Run(isJoint, follows ? DrawTolerance : Tolerance, cancellation);
        if (isJoint && follows)
        {
            start.CopyTo(table.At);
        }

        FitStatus status = Run();
        if (double.IsInfinity(Options.Cap))
        {
            return status;
        }

        if (!status.IsUsable())
        {
            // The likelihood's minimum leaves no cell without probability, so it is the safest second start.
            Problem.Begin(double.PositiveInfinity);
            Run();
            table.Cap = Options.Cap;
            return Run();
        }

        return follows || !Problem.DiscountsMuch() ? status : TryOtherSign(Run);
    }

    /// <summary>
    /// Where a large part of the table contradicts the rest, the start may have followed the smaller part.
    /// </summary>
    private FitStatus TryOtherSign(Func<FitStatus> run)
    {
        double rho = Rho;
        double loss = Problem.Loss;
        Problem.Begin(Options.Cap);
        Problem.Evaluation.At[0] = -Math.CopySign(0.6, rho);
        FitStatus other = run();
        bool isOther = other.IsUsable() && Math.Abs(Rho - rho) > 0.01;
        if (isOther && Problem.Loss < loss)
        {
            OtherMinimum = rho;
            return other;
        }

        OtherMinimum = isOther ? Rho : null;
        Problem.Begin(Options.Cap);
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

        Problem.Begin(Options.Cap);
        string shape = rows + columns == 4 ? "The 2 by 2 table has an empty cell" : "The table is a perfect staircase";
        return Problem.IsStaircase(asFitted: false)
            ? new(
                FitStatus.Separation,
                $"{shape}, so the best rho is at -1 or 1 and is no estimate. Add rows, or leave out one of the columns."
            )
            : null;
    }
}
