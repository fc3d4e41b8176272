using Polyserial.Engine.Inference;
using Polyserial.Engine.Matrix;
using Polyserial.Shared;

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
    private readonly MatrixOptions _options;

    internal PairFit(PairTask task, MatrixOptions options)
    {
        First = task.First;
        Second = task.Second;
        Kind = task.Kind;
        _options = options;
    }

    /// <summary>The index of the earlier column.</summary>
    public int First { get; }

    /// <summary>The index of the later column.</summary>
    public int Second { get; }

    /// <summary>The model.</summary>
    public PairKind Kind { get; }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status { get; internal init; }

    /// <summary>Why there is no estimate or no standard error, or why they may mislead.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; internal set; } = [];

    /// <summary>The number of observations that have both values.</summary>
    public long N { get; internal init; }

    /// <summary>The correlation, where the fit converged, perhaps with unstable thresholds.</summary>
    public double? Rho { get; internal init; }

    /// <summary>The sandwich standard error, which is the root of the covariance's diagonal.</summary>
    public double? StandardError { get; internal set; }

    /// <summary>The confidence interval.</summary>
    public Interval? Interval =>
        (Rho, StandardError) is ({ } rho, { } error)
            ? Polyserial?.Interval ?? RhoInterval.Around(rho, error, _options.Interval, _options.Confidence, Clusters)
            : null;

    /// <summary>The two-sided p-value for ρ = 0. It is small exactly where the interval leaves out 0.</summary>
    public double? PValue =>
        (Rho, StandardError) is ({ } rho, { } error)
            ? Polyserial?.PValue ?? RhoInterval.PValue(rho, error, _options.Interval, Clusters)
            : null;

    /// <summary>
    /// The bootstrap distribution, with percentile and basic intervals. Draws with the same index come from the same
    /// rows in every pair.
    /// </summary>
    public BootstrapStatistic? Bootstrap { get; internal set; }

    /// <summary>The table of a polychoric pair that has an estimate, row by row; otherwise empty.</summary>
    public IReadOnlyList<PolychoricCell> Cells { get; internal init; } = [];

    /// <summary>How many equal clusters the complete rows are worth: 1 for a single one, and 0 for none.</summary>
    internal double Clusters { get; set; }

    /// <summary>Kept only until the covariance has been computed.</summary>
    internal PairInfluence? Influence { get; set; }

    /// <summary>What a model of all columns takes for ρ where there is no estimate.</summary>
    internal double Guess { get; init; }

    internal FitResult? Polyserial { get; init; }

    internal Pearson.PearsonEstimate? Pearson { get; init; }

    /// <summary>
    /// ρ and the thresholds, where the fit converged with every level of both columns; otherwise empty.
    /// </summary>
    internal double[] Polychoric { get; init; } = [];

    /// <summary>The columns, the status and ρ, in one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"columns {First} and {Second}: {Status.FieldName()}, rho {Rho:F5}");
}
