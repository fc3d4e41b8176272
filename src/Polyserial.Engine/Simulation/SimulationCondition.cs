using Polyserial.Engine.Randomness;
using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation;

/// <summary>One combination of the factors that decide how data is drawn.</summary>
public sealed class SimulationCondition
{
    private readonly Lazy<Copula?> _copula;

    internal SimulationCondition(
        int index,
        int n,
        ModelParameters truth,
        DistributionFamily family,
        double epsilon,
        Contaminant? contaminant
    )
    {
        Index = index;
        N = n;
        Truth = truth;
        Family = family;
        Epsilon = epsilon;
        Contaminant = contaminant;
        _copula = new(() => Copula.WithCorrelation(family, truth.Rho));
        string clean = FormattableString.Invariant(
            $"n={n};theta={SignatureText.Numbers(truth.Values.ToArray(), ",")};{Distribution};epsilon={epsilon + 0.0};"
        );
        Signature = clean + Contamination;

        // At ε = 0 the contamination is no part of the data, and a design may gain one.
        StreamKey = Digest.Of(epsilon == 0 ? clean : Signature);
    }

    /// <summary>The condition's place in the design, from 0.</summary>
    public int Index { get; }

    /// <summary>The sample size.</summary>
    public int N { get; }

    /// <summary>The true parameters.</summary>
    public ModelParameters Truth { get; }

    /// <summary>The share of rows that is contaminated.</summary>
    public double Epsilon { get; }

    /// <summary>The distribution of x and the latent variable: normal, clayton or gumbel.</summary>
    public string Distribution => Family.ChoiceName();

    /// <summary>
    /// The kind of contamination with its settings, as summary.csv spells it; null where there is none.
    /// </summary>
    public string? Contamination => Contaminant?.Signature;

    internal int ContaminatedRows => (int)Math.Round(Epsilon * N, MidpointRounding.AwayFromZero);

    internal DistributionFamily Family { get; }

    internal Contaminant? Contaminant { get; }

    internal Copula? Copula => _copula.Value;

    /// <summary>
    /// The factors' values as text. Stored sweeps and their draws depend on it, so its form never changes.
    /// </summary>
    internal string Signature { get; }

    /// <summary>
    /// From the values, not the index, so that adding conditions leaves the others' draws as they were.
    /// </summary>
    internal long StreamKey { get; }
}
