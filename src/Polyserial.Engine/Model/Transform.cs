namespace Polyserial.Engine;

/// <summary>
/// A change of x's scale before fitting. ρ is then the correlation of the transformed x with the latent variable.
/// </summary>
public enum Transform
{
    /// <summary>x as it is.</summary>
    None,

    /// <summary>The natural logarithm. Every x must be above 0.</summary>
    Log,

    /// <summary>
    /// Φ⁻¹(rank/(N + 1)), where tied values share their mean rank. Only the order of x then counts.
    /// </summary>
    NormalScores,
}
