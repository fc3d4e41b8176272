using Polyserial.Engine.Simulation.Generation;

namespace Polyserial.Engine.Simulation.Designs;

/// <summary>A correlation of the observed numbers, to compare the models with.</summary>
internal enum Rival
{
    Pearson,
    Spearman,
}

/// <summary>The intervals that a design can name. All but the first two are the bootstrap's.</summary>
internal enum SweepInterval
{
    Fisher,
    Wald,
    Percentile,
    Basic,
    Bca,
}

/// <summary>One way of fitting each data set of a sweep.</summary>
internal sealed record FitMethod(Estimator Estimator, FitOptions Options)
{
    /// <summary>What is computed in place of the estimator.</summary>
    public Rival? Rival { get; init; }

    public Transform Transform { get; init; }

    public double Correction { get; init; }

    /// <summary>The p-value below which a row is left out; 0 for none.</summary>
    public double Screen { get; init; }

    public SweepInterval Interval { get; init; }

    /// <summary>0 unless the interval is the bootstrap's.</summary>
    public int Resamples { get; init; }

    public string Name => Rival?.ChoiceName() ?? Estimator.Kind.Name();

    /// <summary>What it shares with the methods that read another interval from the same resamples.</summary>
    public FitMethod Work => Resamples > 0 ? this with { Interval = SweepInterval.Percentile } : this;

    /// <summary>Stored sweeps depend on it, so its form never changes.</summary>
    public string Signature(int version) =>
        FormattableString.Invariant($"{Estimator.Name};{Estimator.Alpha};{Options.Start.ChoiceName()};")
        + FormattableString.Invariant($"{Interval.ChoiceName()};{Options.Confidence}")
        + (
            version == 1
                ? ""
                : $";{Name};{Options.StandardErrors.ChoiceName()};{Transform.ChoiceName()};"
                    + SignatureText.Numbers([Estimator.C ?? 0, Correction, Screen, Resamples], ";")
        );
}
