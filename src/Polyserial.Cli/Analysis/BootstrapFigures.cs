using Polyserial.Engine;

namespace Polyserial.Cli.Analysis;

/// <summary>A bootstrap result without its draws, which many pairs would have no room for.</summary>
internal sealed class BootstrapFigures(BootstrapResult result, BootstrapOptions options)
{
    public long Seed { get; } = result.Seed;

    public ResamplingMethod Method { get; } = options.Method;

    public int Resamples { get; } = result.Statuses.Count;

    public int Failed { get; } = result.Failed;

    public KeyValuePair<FitStatus, int>[] Statuses { get; } =
    [.. result.Statuses.CountBy(status => status).OrderBy(count => count.Key)];

    public IReadOnlyList<FitWarning> Warnings { get; } = result.CodedWarnings;

    public Histogram? RhoHistogram { get; } = result.Rho is { } rho ? Histogram.Of(rho.Draws.Span) : null;

    public BootstrapStatistic? Rho { get; } = result.Rho?.WithoutDraws();

    public BootstrapStatistic? Mu { get; } = result.Mu?.WithoutDraws();

    public BootstrapStatistic? Sigma2 { get; } = result.Sigma2?.WithoutDraws();

    public BootstrapStatistic[] Thresholds { get; } =
    [.. result.Thresholds.Select(threshold => threshold.WithoutDraws())];

    public BootstrapStatistic? PointPolyserial { get; } = result.PointPolyserial?.WithoutDraws();

    public BootstrapStatistic? RhoMinusMl { get; } = result.RhoMinusMl?.WithoutDraws();

    public static (string Name, Func<BootstrapStatistic?, Interval?> Read)[] Intervals { get; } =
    [
        ("percentile", statistic => statistic?.Percentile),
        ("basic", statistic => statistic?.Basic),
        ("bca", statistic => statistic?.Bca),
        ("studentized", statistic => statistic?.Studentized),
    ];
}
