namespace Polyserial.Engine.Simulation.Designs;

/// <summary>One way of fitting each data set of a sweep.</summary>
internal sealed record FitMethod(Estimator Estimator, FitOptions Options)
{
    /// <summary>Stored sweeps depend on it, so its form never changes.</summary>
    public string Signature =>
        FormattableString.Invariant($"{Estimator.Name};{Estimator.Alpha};{Options.Start.ChoiceName()};")
        + FormattableString.Invariant($"{Options.Interval.ChoiceName()};{Options.Confidence}");
}
