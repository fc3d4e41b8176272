using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Analysis;

/// <summary>One fit, with the diagnostics that go beside it.</summary>
internal sealed class FitFigures(DataSet data, FitResult fit)
{
    public FitFigures(DataSet data, BootstrapResult result, BootstrapOptions options)
        : this(data, result.Fit)
    {
        Bootstrap = new(result, options);
        RhoHistogram = result.Rho is { } rho ? Histogram.Of(rho.Draws.Span) : null;
    }

    public FitResult Fit { get; } = fit;

    public BootstrapFigures? Bootstrap { get; }

    public Histogram? RhoHistogram { get; }

    public NormalityTest? Normality { get; } = NormalityTest.Run(data, fit);

    public double? Efficiency { get; } = fit.GetEfficiency();

    public Interval? Interval { get; } = fit.Interval;

    public MlDifference? MinusMl => Fit.MinusMl;

    public IEnumerable<Warning> Warnings => Fit.CodedWarnings.Concat(Bootstrap?.Warnings ?? []);

    public string Label => Captions.Of(Fit.Estimator);
}
