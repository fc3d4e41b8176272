using Polyserial.Cli.Formatting;
using Polyserial.Engine;

namespace Polyserial.Cli.Analysis;

/// <summary>One fit, with the diagnostics that go beside it.</summary>
internal sealed class FitFigures(DataSet data, FitResult fit, BootstrapFigures? bootstrap = null)
{
    public FitResult Fit { get; } = fit;

    public BootstrapFigures? Bootstrap => bootstrap;

    public NormalityTest? Normality { get; } = NormalityTest.Run(data, fit);

    public double? Efficiency { get; } = fit.GetEfficiency();

    public Interval? Interval { get; } = fit.Interval;

    public MlDifference? MinusMl => Fit.MinusMl;

    public IEnumerable<(string Code, string Message)> Warnings =>
        Fit.CodedWarnings.Concat(Bootstrap?.Warnings ?? []).Select(own => (own.Code, FlagHints.Add(own.Message)));

    public string Label => Captions.Of(Fit.Estimator);
}
