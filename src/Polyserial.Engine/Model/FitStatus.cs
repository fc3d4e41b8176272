namespace Polyserial.Engine;

/// <summary>How a fit ended. Only <see cref="Converged"/> carries an estimate without a caveat.</summary>
public enum FitStatus
{
    /// <summary>At a minimum: the Hessian is positive definite and the Newton step is below 1e-6.</summary>
    Converged,

    /// <summary>
    /// ρ is usable, but thresholds merged, ran away or are not determined, as when a level has next to no weight.
    /// </summary>
    UnstableThresholds,

    /// <summary>x sorts the levels perfectly or nearly so, and |ρ| stands at its bound of 0.9999.</summary>
    Separation,

    /// <summary>σ shrank onto one tied value of x, where the objective has no lower bound.</summary>
    ScaleCollapse,

    /// <summary>No optimiser reached a minimum.</summary>
    NoConvergence,

    /// <summary>There are no more rows than parameters.</summary>
    TooLittleData,

    /// <summary>x is constant, or y has one level.</summary>
    NoVariation,

    /// <summary>The data cannot be fitted as given, as with an infinite x or a negative weight.</summary>
    InvalidData,
}

internal static class FitStatusRules
{
    /// <summary>Whether a fit that ended so gives a ρ that can be used.</summary>
    public static bool IsUsable(this FitStatus status) => status is FitStatus.Converged or FitStatus.UnstableThresholds;
}
