using System.Diagnostics.CodeAnalysis;

namespace Polyserial.Engine;

/// <summary>The precision of a fit's last evaluation, from which its estimate and standard errors come.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the names that users know.")]
public enum Precision
{
    /// <summary>ρ is right to about 1e-10.</summary>
    Double,

    /// <summary>
    /// Faster, for Monte Carlo work: ρ is within 1e-5, and a standard error has three or four digits. A fit that this
    /// cannot settle is finished in double precision.
    /// </summary>
    Single,
}
