using Polyserial.Engine.Randomness;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation;

/// <summary>One combination of the factors that decide how data is drawn.</summary>
public sealed class SimulationCondition
{
    private readonly Lazy<Copula?> _copula;

    /// <summary>A condition of version 1 has no latent variables of this kind, and draws in its own way.</summary>
    internal SimulationCondition(int index, DataFactors factors, FactorModel model, LatentVariables? latent)
    {
        Index = index;
        Factors = factors;
        _copula = new(() => Copula.WithCorrelation(factors.Family, factors.Truth.Rho));
        double[]?[] thresholds = model.ThresholdsOf(factors);
        LevelCounts = Array.ConvertAll(thresholds, cuts => (cuts?.Length + 1) ?? 0);
        string clean = $"n={N};theta={SignatureText.Numbers(Truth.Values.ToArray(), ",")};{Distribution};",
            share = $"epsilon={SignatureText.Numbers([Epsilon], "")};";
        if (latent is null)
        {
            // At ε = 0 the contamination is no part of the data, and a design may gain one.
            Signature = clean + share + Contaminant?.Signature;
            StreamKey = Digest.Of(Epsilon == 0 ? clean + share : Signature);
            return;
        }

        clean += $"{model.SignatureOf(factors)};shape={SignatureText.Numbers([factors.Skew, factors.Kurtosis], ",")};";
        StreamKey = Digest.Of(clean);
        Signature =
            $"{clean}{factors.Margin.ChoiceName()};redraw={factors.RedrawsEmptyLevels};"
            + $"missing={SignatureText.Numbers([factors.Missing], "")};{share}{Contaminant?.Signature}";
        Table = new(latent, thresholds)
        {
            Copula = _copula,
            Mu = Truth.Mu,
            Sigma = Math.Sqrt(Truth.Sigma2),
            Margin = factors.Margin,
            RedrawsEmptyLevels = factors.RedrawsEmptyLevels,
            Contaminant = Contaminant,
            Missing = factors.Missing,
        };
    }

    /// <summary>The condition's place in the design, from 0.</summary>
    public int Index { get; }

    /// <summary>The sample size.</summary>
    public int N => Factors.N;

    /// <summary>The true parameters. In a questionnaire, ρ is the correlation between the factors.</summary>
    public ModelParameters Truth => Factors.Truth;

    /// <summary>The share of rows that is contaminated.</summary>
    public double Epsilon => Factors.Epsilon;

    /// <summary>The joint distribution of a pair's latent variables: normal, clayton or gumbel.</summary>
    public string Distribution => Factors.Family.ChoiceName();

    /// <summary>
    /// The kind of contamination with its settings, as summary.csv spells it; null where there is none.
    /// </summary>
    public string? Contamination =>
        Table is not null && Contaminant is Careless { Level: null, Style: CarelessStyle.Random } random
            ? random.Signature.Replace("careless", "careless style=random")
            : Contaminant?.Signature;

    internal DataFactors Factors { get; }

    /// <summary>Null in a version 1 design.</summary>
    internal TableModel? Table { get; }

    internal int[] LevelCounts { get; }

    internal int ContaminatedRows => (int)Math.Round(Epsilon * N, MidpointRounding.AwayFromZero);

    internal Contaminant? Contaminant => Factors.Contaminant;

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
