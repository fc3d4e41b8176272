namespace Polyserial.Engine;

/// <summary>
/// A robust ρ minus ML's ρ on the same rows. Both estimate the same number where the model holds, so a difference
/// beyond chance says that it fails for some rows.
/// </summary>
public sealed class MlDifference
{
    // A smaller error is rounding, as where both estimators fit a table exactly.
    private const double LeastError = 1e-6;

    private readonly Func<double?, string> _describe;

    /// <param name="estimate">The difference.</param>
    /// <param name="error">Its sandwich standard error.</param>
    /// <param name="clusters">How many equal clusters that rests on; 0 without any.</param>
    /// <param name="rareRows">The robust fit's <see cref="Inference.SmallSample.RareRows"/>.</param>
    /// <param name="describe">Words it, given the p-value.</param>
    internal MlDifference(
        double estimate,
        double? error,
        double clusters,
        double rareRows,
        Func<double?, string> describe
    )
    {
        // The squared influences of a few rare rows vary so widely that they count as half as many clusters.
        double units = rareRows > 0 ? Math.Clamp(0.5 * rareRows, 2, clusters > 0 ? clusters : rareRows + 2) : clusters;
        Estimate = estimate;
        StandardError = error;
        PValue = error > LeastError ? RhoInference.TwoSided(estimate / error.Value, units) : null;
        _describe = describe;
    }

    /// <summary>The robust ρ minus ML's.</summary>
    public double Estimate { get; }

    /// <summary>Its standard error, from the two influence functions. Null where either fit has none.</summary>
    public double? StandardError { get; }

    /// <summary>The two-sided p-value for no difference. It has little power where only a few rows make one.</summary>
    public double? PValue { get; }

    /// <summary>A plain sentence or two: whether the estimators agree, and what drives the difference.</summary>
    public string Summary => _describe(PValue);

    /// <summary>The <see cref="Summary"/>.</summary>
    public override string ToString() => Summary;
}
