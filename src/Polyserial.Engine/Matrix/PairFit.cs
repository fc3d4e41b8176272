using Polyserial.Engine.Matrix;

namespace Polyserial.Engine;

/// <summary>The model of a pair of columns.</summary>
public enum PairKind
{
    /// <summary>Two ordinal columns.</summary>
    Polychoric,

    /// <summary>A continuous and an ordinal column.</summary>
    Polyserial,

    /// <summary>Two continuous columns.</summary>
    Pearson,
}

/// <summary>One entry of a correlation matrix. Read <see cref="Status"/> first; what is not known is null.</summary>
public sealed class PairFit
{
    internal PairFit(PairEstimate estimate)
    {
        First = estimate.Task.First;
        Second = estimate.Task.Second;
        Kind = estimate.Task.Kind;
        Status = estimate.Status;
        Warnings = estimate.Warnings;
        N = estimate.N;
        Rho = estimate.Rho;
        StandardError = estimate.StandardError;
        Interval = estimate.Interval;
        PValue = estimate.PValue;
        MinusMl = estimate.MinusMl;
        Bootstrap = estimate.Bootstrap;
        Cells = estimate.Cells;
    }

    /// <summary>The index of the earlier column.</summary>
    public int First { get; }

    /// <summary>The index of the later column.</summary>
    public int Second { get; }

    /// <summary>The model.</summary>
    public PairKind Kind { get; }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status { get; }

    /// <summary>Why there is no estimate or no standard error, or why they may mislead.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The number of observations that have both values.</summary>
    public long N { get; }

    /// <summary>The correlation, where the fit converged, perhaps with unstable thresholds.</summary>
    public double? Rho { get; }

    /// <summary>The sandwich standard error, which is the root of the covariance's diagonal.</summary>
    public double? StandardError { get; }

    /// <summary>The confidence interval.</summary>
    public Interval? Interval { get; }

    /// <summary>The two-sided p-value for ρ = 0. It is small exactly where the interval leaves out 0.</summary>
    public double? PValue { get; }

    /// <summary>This robust ρ minus ML's, where <see cref="MatrixOptions.MinusMl"/> holds and both exist.</summary>
    public MlDifference? MinusMl { get; }

    /// <summary>
    /// The bootstrap distribution, with percentile and basic intervals. Draws with the same index come from the same
    /// rows in every pair.
    /// </summary>
    public BootstrapStatistic? Bootstrap { get; }

    /// <summary>The table of a polychoric pair that has an estimate, row by row; otherwise empty.</summary>
    public IReadOnlyList<PolychoricCell> Cells { get; }

    /// <summary>The columns, the status and ρ, in one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"columns {First} and {Second}: {Status.FieldName()}, rho {Rho:F5}");
}
