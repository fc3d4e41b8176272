using System.Globalization;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>What replaces a share of a data set's rows.</summary>
internal abstract record Contaminant
{
    /// <summary>
    /// The kind and its settings. Stored sweeps and their draws depend on it, so its form never changes.
    /// </summary>
    public abstract string Signature { get; }
}

/// <summary>Another distribution for the two latent variables of a pair.</summary>
internal abstract record LatentContaminant : Contaminant
{
    /// <summary>Draws rows on the clean rows' standardised scale. <paramref name="rho"/> is theirs.</summary>
    public abstract void Draw(double rho, RandomSource random, Span<double> first, Span<double> second);
}

/// <summary>A shifted normal or, with degrees of freedom, a bivariate t whose coordinates share one χ² draw.</summary>
internal sealed record MeanShift(double X, double Latent, double XVariance, double LatentVariance, double? Df)
    : LatentContaminant
{
    public override string Signature =>
        (Df is { } df ? $"shifted-t df={SignatureText.Numbers([df], "")}" : "shifted-normal")
        + $" shift={SignatureText.Numbers([X, Latent], "/")}"
        + $" variance={SignatureText.Numbers([XVariance, LatentVariance], "/")}";

    public override void Draw(double rho, RandomSource random, Span<double> first, Span<double> second)
    {
        // The draws come first, so that their branches do not wait for the divisions and roots.
        const int Block = 64;
        Span<double> gammas = stackalloc double[Block];
        for (int count; !first.IsEmpty; first = first[count..], second = second[count..])
        {
            count = Math.Min(Block, first.Length);
            for (int i = 0; i < count; i++)
            {
                gammas[i] = Df is { } df ? random.NextGamma(df / 2) : 0;
                first[i] = random.NextNormal();
                second[i] = random.NextNormal();
            }

            for (int i = 0; i < count; i++)
            {
                double stretch = Df is { } df ? df / (2 * gammas[i]) : 1;
                first[i] = X + (Math.Sqrt(XVariance * stretch) * first[i]);
                second[i] = Latent + (Math.Sqrt(LatentVariance * stretch) * second[i]);
            }
        }
    }
}

/// <summary>The normal model with another correlation; by default the opposite one.</summary>
internal sealed record CorrelationShift(double? Rho) : LatentContaminant
{
    public override string Signature =>
        "correlation-shift" + (Rho is { } rho ? $" rho={SignatureText.Numbers([rho], "")}" : "");

    public override void Draw(double rho, RandomSource random, Span<double> first, Span<double> second)
    {
        double own = Rho ?? -rho;
        for (int i = 0; i < first.Length; i++)
        {
            first[i] = random.NextNormal();
            second[i] = (own * first[i]) + (Math.Sqrt(1 - (own * own)) * random.NextNormal());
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
