using Polyserial.Cli.Formatting;
using Polyserial.Engine;

namespace Polyserial.Cli.Analysis;

/// <summary>A warning about the input or from the library, in the words of the tool.</summary>
internal sealed record ShownWarning(string Code, string Message);

/// <summary>One fit, with the diagnostics that go beside it.</summary>
internal sealed class FitFigures(DataSet data, FitResult fit, BootstrapFigures? bootstrap = null)
{
    public FitResult Fit { get; } = fit;

    public BootstrapFigures? Bootstrap => bootstrap;

    public NormalityTest? Normality { get; } = NormalityTest.Run(data, fit);

    public double? Efficiency { get; } = fit.GetEfficiency();

    public Interval? Interval { get; } = fit.Interval;

    public MlDifference? MinusMl => Fit.MinusMl;

    public IEnumerable<ShownWarning> Warnings =>
        Fit
            .CodedWarnings.Concat(Bootstrap?.Warnings ?? [])
            .Select(own => new ShownWarning(own.Code, FlagHints.Add(own.Message)));

    public string Label => Captions.Of(Fit.Estimator);
}
