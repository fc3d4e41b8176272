using System.Globalization;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>What replaces a share of a data set's rows.</summary>
internal abstract record Contaminant
{
    /// <summary>
    /// The kind and its settings. Stored sweeps and their draws depend on it, so its form never changes.
    /// </summary>
    public abstract string Signature { get; }

    /// <summary>Replaces clean rows, given as standardised x and levels from 1.</summary>
    public abstract void Replace(ModelParameters truth, RandomSource random, Span<double> z, Span<int> y);
}

/// <summary>A shifted normal or, with degrees of freedom, a bivariate t whose coordinates share one χ² draw.</summary>
internal sealed record MeanShift(double X, double Latent, double XVariance, double LatentVariance, double? Df)
    : Contaminant
{
    public override string Signature =>
        (Df is { } df ? $"shifted-t df={SignatureText.Numbers([df], "")}" : "shifted-normal")
        + $" shift={SignatureText.Numbers([X, Latent], "/")}"
        + $" variance={SignatureText.Numbers([XVariance, LatentVariance], "/")}";

    public override void Replace(ModelParameters truth, RandomSource random, Span<double> z, Span<int> y)
    {
        // The draws come first, so that their branches do not wait for the divisions and roots.
        const int Block = 64;
        Span<double> gammas = stackalloc double[Block],
            latents = stackalloc double[Block];
        for (int count; !z.IsEmpty; z = z[count..], y = y[count..])
        {
            count = Math.Min(Block, z.Length);
            for (int i = 0; i < count; i++)
            {
                gammas[i] = Df is { } df ? random.NextGamma(df / 2) : 0;
                z[i] = random.NextNormal();
                latents[i] = random.NextNormal();
            }

            for (int i = 0; i < count; i++)
            {
                double stretch = Df is { } df ? df / (2 * gammas[i]) : 1;
                z[i] = X + (Math.Sqrt(XVariance * stretch) * z[i]);
                latents[i] = Latent + (Math.Sqrt(LatentVariance * stretch) * latents[i]);
            }

            ModelGenerator.WriteLevels(latents, truth, y[..count]);
        }
    }
}

/// <summary>The model with another correlation; by default the opposite one.</summary>
internal sealed record CorrelationShift(double? Rho) : Contaminant
{
    public override string Signature =>
        "correlation-shift" + (Rho is { } rho ? $" rho={SignatureText.Numbers([rho], "")}" : "");

    public override void Replace(ModelParameters truth, RandomSource random, Span<double> z, Span<int> y)
    {
        double rho = Rho ?? -truth.Rho;
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = random.NextNormal();
            y[i] = ModelGenerator.LevelOf((rho * z[i]) + (Math.Sqrt(1 - (rho * rho)) * random.NextNormal()), truth);
        }
    }
}

/// <summary>A respondent who keeps x, but ticks a level at random or always the same one.</summary>
internal sealed record Careless(int? Level) : Contaminant
{
    public override string Signature => "careless" + (Level is { } level ? $" level={level}" : "");

    public override void Replace(ModelParameters truth, RandomSource random, Span<double> z, Span<int> y)
    {
        foreach (ref int level in y)
        {
            level = Level ?? (1 + random.NextIndex(truth.Levels));
        }
    }
}

/// <summary>How signatures spell numbers. Stored sweeps and their draws depend on it, so it never changes.</summary>
internal static class SignatureText
{
    /// <summary>The shortest text that reads back as the same number, with −0 as 0.</summary>
    public static string Numbers(IEnumerable<double> numbers, string separator) =>
        string.Join(separator, numbers.Select(number => (number + 0.0).ToString(CultureInfo.InvariantCulture)));
}
