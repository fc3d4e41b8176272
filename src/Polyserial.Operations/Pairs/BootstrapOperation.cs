namespace Polyserial.Operations;

/// <summary>The bootstrap of one fit.</summary>
internal static class BootstrapOperation
{
    /// <summary>Checks the options, and returns the work.</summary>
    public static Func<CancellationToken, Fields> Prepare(
        GivenOptions given,
        PairInput pair,
        FitChoices choices,
        ExecutionOptions execution,
        Func<Phrase, string> word
    )
    {
        BootstrapOptions options = given.Bootstrap(execution, pair.Data);
        bool isBesideMl = given.Switch(Setting.MinusMl) == true;
        BadArgument.ThrowIf(
            isBesideMl && choices.Estimators[0] == Estimator.MaximumLikelihood,
            $"{Setting.MinusMl} needs an estimator other than maximum likelihood."
        );
        Estimator[] estimators = isBesideMl ? [.. choices.Estimators, Estimator.MaximumLikelihood] : choices.Estimators;
        return cancellation =>
        {
            FitRequest request = choices.For(pair.Data) with { Estimators = estimators };
            BootstrapResult result = Bootstrap.RunEach([request], options, null, cancellation).Single()[0];
            IEnumerable<Warning> ofEngine = result.Fit.CodedWarnings.Union(result.CodedWarnings);
            return new()
            {
                { "fit", FitOperation.Record(pair.Show(result.Fit, choices.Transform, word), pair.Data) },
                Describe(result, options),
                ShownWarnings.Of([.. pair.Warnings, .. ofEngine], word).Fields,
            };
        };
    }

    private static double? ErrorOf(BootstrapStatistic? statistic, int draw) =>
        statistic is { DrawErrors.IsEmpty: false } ? statistic.DrawErrors.Span[draw] : null;

    private static Fields Describe(BootstrapResult result, BootstrapOptions options)
    {
        // A fit that is not usable has no statistics, and keeps their rows with nothing in them.
        (string Name, BootstrapStatistic? Value)[] rows =
        [
            ("rho", result.Rho),
            ("mu", result.Mu),
            ("sigma2", result.Sigma2),
            .. result
                .Fit.Levels.Skip(1)
                .Select((_, k) => ($"threshold_{k + 1}", result.Thresholds.ElementAtOrDefault(k))),
            ("point_polyserial", result.PointPolyserial),
            .. result.RhoMinusMl is null ? [] : new[] { ("minus_ml", (BootstrapStatistic?)result.RhoMinusMl) },
        ];
        double[] Column(Func<BootstrapStatistic, double?> read) =>
            Array.ConvertAll(rows, row => (row.Value is null ? null : read(row.Value)) ?? double.NaN);

        FieldList<BootstrapStatistic?> ofStatistic = BootstrapFigures.OfStatistic;
        Fields table = new()
        {
            { "statistic", Array.ConvertAll(rows, row => row.Name) },
            ofStatistic.Table(Array.ConvertAll(rows, row => row.Value)),
        };
        Fields ofRho = [.. ofStatistic.Record(Outlet.Host, result.Rho).Where(field => field.Name != "estimate")];
        int drawn = result.Rho?.Draws.Length ?? 0;
        return new()
        {
            { "rho", result.Fit.Estimate?.Rho },
            { "status", result.Fit.Status.FieldName() },
            ofRho,

            // A fit that is not usable has drawn none of the resamples that were asked for.
            BootstrapFigures.OfRun.Record(Outlet.Host, new(result, options) { Resamples = options.Resamples }),
            { "table", table },
            { "draws", new NumberGrid(drawn, rows.Length, (draw, column) => rows[column].Value?.Draws.Span[draw]) },
            { "draws_se", new NumberGrid(drawn, rows.Length, (draw, column) => ErrorOf(rows[column].Value, draw)) },
            { "fit_se", Column(statistic => statistic.FitError) },
            { "acceleration", Column(statistic => statistic.Acceleration) },
        };
    }
}
