namespace Polyserial.Engine.Simulation.Generation;

/// <summary>What replaces a share of a data set's rows.</summary>
internal abstract record Contaminant
{
    /// <summary>
    /// The kind and its settings. Stored sweeps and their draws depend on it, so its form never changes.
    /// </summary>
    public abstract string Signature { get; }

    /// <summary>Replaces one clean row, given as standardised x and a level from 1.</summary>
    public abstract void Replace(ModelParameters truth, RandomSource random, ref double z, ref int y);
}

/// <summary>A shifted normal or, with degrees of freedom, a bivariate t whose coordinates share one χ² draw.</summary>
internal sealed record MeanShift(double X, double Latent, double XVariance, double LatentVariance, double? Df)
    : Contaminant
{
    public override string Signature =>
        (Df is { } df ? $"shifted-t df={SignatureText.Numbers([df], "")}" : "shifted-normal")
        + $" shift={SignatureText.Numbers([X, Latent], "/")} variance={SignatureText.Numbers([XVariance, LatentVariance], "/")}";

    public override void Replace(ModelParameters truth, RandomSource random, ref double z, ref int y)
    {
        double stretch = Df is { } df ? df / (2 * random.NextGamma(df / 2)) : 1;
        z = X + (Math.Sqrt(XVariance * stretch) * random.NextNormal());
        y = ModelGenerator.LevelOf(Latent + (Math.Sqrt(LatentVariance * stretch) * random.NextNormal()), truth);
    }
}

/// <summary>The model with another correlation; by default the opposite one.</summary>
internal sealed record CorrelationShift(double? Rho) : Contaminant
{
    public override string Signature =>
        "correlation-shift" + (Rho is { } rho ? $" rho={SignatureText.Numbers([rho], "")}" : "");

    public override void Replace(ModelParameters truth, RandomSource random, ref double z, ref int y)
    {
        double rho = Rho ?? -truth.Rho;
        z = random.NextNormal();
        y = ModelGenerator.LevelOf((rho * z) + (Math.Sqrt(1 - (rho * rho)) * random.NextNormal()), truth);
    }
}

/// <summary>A respondent who keeps x, but ticks a level at random or always the same one.</summary>
internal sealed record Careless(int? Level) : Contaminant
{
    public override string Signature => "careless" + (Level is { } level ? $" level={level}" : "");

    public override void Replace(ModelParameters truth, RandomSource random, ref double z, ref int y) =>
        y = Level ?? (1 + random.NextIndex(truth.Levels));
}
