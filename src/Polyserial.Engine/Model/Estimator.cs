namespace Polyserial.Engine;

/// <summary>The family that an <see cref="Estimator"/> belongs to.</summary>
public enum EstimatorKind
{
    /// <summary>Joint maximum likelihood, which for two continuous columns is Pearson's correlation.</summary>
    MaximumLikelihood,

    /// <summary>
    /// Minimum density power divergence (Welz 2026). For a table, the estimator of Welz, Mair and Alfons
    /// (arXiv:2407.18835), which caps each cell's count.
    /// </summary>
    Robust,

    /// <summary>The margins first, then ρ by likelihood.</summary>
    TwoStep,
}

/// <summary>An estimator of any kind of pair, with its tuning constants.</summary>
public readonly record struct Estimator
{
    /// <summary>The largest α.</summary>
    public const double MaxAlpha = 2;

    /// <summary>The α that the paper suggests.</summary>
    public const double UsualAlpha = 0.5;

    private Estimator(EstimatorKind kind, double alpha, double? c) => (Kind, Alpha, C) = (kind, alpha, c);

    /// <summary>Joint maximum likelihood.</summary>
    public static Estimator MaximumLikelihood => default;

    /// <summary>The two-step estimator of Olsson, Drasgow and Dorans (1982).</summary>
    public static Estimator TwoStep => Of(EstimatorKind.TwoStep);

    /// <summary>The estimator's family.</summary>
    public EstimatorKind Kind { get; }

    /// <summary>The tuning constant α of pairs with a continuous column. It is 0 for ML and two-step.</summary>
    public double Alpha { get; }

    /// <summary>
    /// The tuning constant of tables. A number gives the published robust estimator, which counts a cell that expects m
    /// rows for at most m + c·m, and infinity gives ML. Null allows for chance in sparse cells, with
    /// m + max(0.6·m, 1.5·√m).
    /// </summary>
    public double? C { get; }

    /// <summary>The estimator's name in the files of polyserial fits: ml, dpd or two-step.</summary>
    public string Name => Kind == EstimatorKind.Robust ? "dpd" : Kind.Name();

    /// <summary>What it is for a pair with a continuous column, where α = 0 is ML.</summary>
    internal Estimator WithoutTables => Kind == EstimatorKind.Robust && Alpha == 0 ? MaximumLikelihood : this;

    /// <summary>The robust estimator. A larger α is more robust and less efficient.</summary>
    /// <param name="alpha">From 0 to 2. Zero gives maximum likelihood; the paper suggests 0.5.</param>
    /// <exception cref="ArgumentOutOfRangeException">α is outside [0, 2].</exception>
    public static Estimator Robust(double alpha) => Of(EstimatorKind.Robust, alpha).WithoutTables;

    /// <summary>An estimator of any kind. The robust one stays so for tables even where α is 0.</summary>
    /// <param name="kind">The family.</param>
    /// <param name="alpha">The robust estimator's <see cref="Alpha"/>. Null means 0.5.</param>
    /// <param name="c">The robust estimator's <see cref="C"/>.</param>
    /// <exception cref="ArgumentException">A constant is out of range, or the family has none.</exception>
    public static Estimator Of(EstimatorKind kind, double? alpha = null, double? c = null)
    {
        BadArgument.ThrowIfUndefined(kind, Setting.Estimator);
        if (kind != EstimatorKind.Robust)
        {
            return alpha is null && c is null
                ? new(kind, 0, null)
                : throw BadArgument.Of(EstimatorNames.OnlyRobust(c is null ? Setting.Alpha : Setting.C));
        }

        if (alpha is not (null or (>= 0 and <= MaxAlpha)))
        {
            Phrase reason = $"{Setting.Alpha} must be from 0 to 2, not {alpha}.";
            throw reason.AttachTo(new ArgumentOutOfRangeException(nameof(alpha), alpha, reason.ToString()));
        }

        BadArgument.ThrowIf(
            c is not (null or >= 0.01),
            $"{Setting.C} must be at least 0.01, not {c}. The usual value is 0.6."
        );
        return new(kind, alpha ?? UsualAlpha, c);
    }
}
