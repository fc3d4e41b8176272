namespace Polyserial.Operations;

/// <summary>A bootstrap result without its draws, which many pairs would have no room for.</summary>
internal sealed class BootstrapFigures(BootstrapResult result, BootstrapOptions options)
{
    public long Seed { get; } = result.Seed;

    public ResamplingMethod Method { get; } = options.Method;

    public Precision Precision { get; } = options.Execution.Precision;

    public int Resamples { get; init; } = result.Statuses.Count;

    public int Failed { get; } = result.Failed;

    public KeyValuePair<FitStatus, int>[] Statuses { get; } =
    [.. result.Statuses.CountBy(status => status).OrderBy(count => count.Key)];

    public IReadOnlyList<Warning> Warnings { get; } = result.CodedWarnings;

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

    /// <summary>Names are (JSON, CSV, C interface).</summary>
    public static FieldList<BootstrapFigures> OfRun =>
        new()
        {
            { ("method", null, "method"), own => own.Method.ChoiceName() },
            { "seed", own => own.Seed },
            { "resamples", own => own.Resamples },
            { "n_failed", own => own.Failed },
            { ("statuses", null, "statuses"), own => own.StatusCounts() },
            { ("precision", null, null), own => own.Precision.ChoiceName() },
        };

    public static FieldList<BootstrapStatistic?> OfStatistic
    {
        get
        {
            FieldList<BootstrapStatistic?> fields = new()
            {
                { ("estimate", null, "estimate"), statistic => statistic?.Estimate },
                { ("se", "bootstrap_se", "se"), statistic => statistic?.StandardError },
                { ("bias", "bootstrap_bias", "bias"), statistic => statistic?.Bias },
                { ("acceleration", null, null), statistic => statistic?.Acceleration },
            };
            Array.ForEach(Intervals, interval => fields.Add("intervals." + interval.Name, interval.Read));
            return fields;
        }
    }

    private Fields StatusCounts() => [.. Statuses.Select(count => (count.Key.FieldName(), (object?)count.Value))];
}
