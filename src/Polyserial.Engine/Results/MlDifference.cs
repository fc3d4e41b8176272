namespace Polyserial.Engine;

/// <summary>
/// A robust ρ minus ML's ρ on the same rows. Both estimate the same number where the model holds, so a difference
/// beyond chance says that it fails for some rows.
/// </summary>
public sealed class MlDifference
{
    private readonly Func<string> _describe;

    internal MlDifference(Func<string> describe) => _describe = describe;

    /// <summary>The robust ρ minus ML's.</summary>
    public double Estimate { get; internal init; }

    /// <summary>Its standard error, from the two influence functions. Null where either fit has none.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The two-sided p-value for no difference. It has little power where only a few rows make one.</summary>
    public double? PValue { get; internal init; }

    /// <summary>A plain sentence or two: whether the estimators agree, and what drives the difference.</summary>
    public string Summary => _describe();

    /// <summary>The <see cref="Summary"/>.</summary>
    public override string ToString() => Summary;
}
