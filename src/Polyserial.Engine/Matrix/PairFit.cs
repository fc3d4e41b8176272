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
    private readonly PairEstimate _estimate;

    internal PairFit(PairEstimate estimate) => _estimate = estimate;

    /// <summary>The index of the earlier column.</summary>
    public int First => _estimate.Task.First;

    /// <summary>The index of the later column.</summary>
    public int Second => _estimate.Task.Second;

    /// <summary>The model.</summary>
    public PairKind Kind => _estimate.Task.Kind;

    /// <summary>How the fit ended.</summary>
    public FitStatus Status => _estimate.Status;

    /// <summary>Why there is no estimate or no standard error, or why they may mislead.</summary>
    public IReadOnlyList<Warning> Warnings => _estimate.Warnings;

    /// <summary>The number of observations that have both values.</summary>
    public long N => _estimate.N;

    /// <summary>The correlation, where the fit converged, perhaps with unstable thresholds.</summary>
    public double? Rho => _estimate.Rho;

    /// <summary>The sandwich standard error, which is the root of the covariance's diagonal.</summary>
    public double? StandardError => _estimate.StandardError;

    /// <summary>What the interval and the p-value are made from; null without a standard error.</summary>
    public RhoInference? Inference => _estimate.Inference;

    /// <summary>The confidence interval.</summary>
    public Interval? Interval => _estimate.Interval;

    /// <summary>The two-sided p-value for ρ = 0. It is small exactly where the interval leaves out 0.</summary>
    public double? PValue => _estimate.PValue;

    /// <summary>
    /// Beside a robust ρ, that of maximum likelihood to three decimals, where <see cref="MatrixOptions.Diagnose"/>
    /// holds.
    /// </summary>
    public double? MlRho => _estimate.MlRho;

    /// <summary>This robust ρ minus ML's, where <see cref="MatrixOptions.MinusMl"/> holds and both exist.</summary>
    public MlDifference? MinusMl => _estimate.MinusMl;

    /// <summary>
    /// The bootstrap distribution, with percentile, basic and BCa intervals. Draws with the same index come from the
    /// same rows in every pair.
    /// </summary>
    public BootstrapStatistic? Bootstrap => _estimate.Bootstrap;

    /// <summary>The table of a polychoric pair that has an estimate, row by row; otherwise empty.</summary>
    public IReadOnlyList<PolychoricCell> Cells => _estimate.Cells;

    /// <summary>The columns, the status and ρ, in one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"columns {First} and {Second}: {Status.FieldName()}, rho {Rho:F5}");
}
