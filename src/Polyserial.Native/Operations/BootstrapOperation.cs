using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;
using Polyserial.Shared;

namespace Polyserial.Native.Operations;

/// <summary>The bootstrap of one fit.</summary>
internal static class BootstrapOperation
{
    public static Work Prepare(Arguments arguments)
    {
        var choices = FitChoices.Read(arguments, isBatch: false);
        var pair = PairInput.Read(arguments, choices);
        var options = new BootstrapOptions
        {
            Resamples = (int?)arguments["resamples"].Whole(2, BootstrapOptions.MostResamples) ?? 10_000,
            Seed = arguments["seed"].Seed(),
            Method = ReadMethod(arguments["method"], pair.Data),
            Fit = choices.Options,
            Execution = Host.Execution(arguments),
        };
        Estimator[] estimators =
            arguments["minus_ml"].Flag() != true ? choices.Estimators
            : choices.Estimators[0] != Estimator.MaximumLikelihood
                ? [.. choices.Estimators, Estimator.MaximumLikelihood]
            : throw arguments["minus_ml"].Fault("needs an estimator other than maximum likelihood.");
        return new(job =>
        {
            FitRequest request = choices.For(pair.Data) with { Estimators = estimators };
            BootstrapResult result = Bootstrap.RunEach([request], options, null, job.Cancellation).Single()[0];
            return Describe(result, FitFields.Of(PairInput.Accepted(result.Fit), pair.Y, choices.Transform), options);
        });
    }

    private static ResamplingMethod ReadMethod(Argument argument, DataSet data)
    {
        bool hasClusters = !data.Clusters.IsEmpty;
        ResamplingMethod method = argument.Choice<ResamplingMethod>()
            ?? (hasClusters ? ResamplingMethod.Cluster : default);
        return hasClusters != (method == ResamplingMethod.Cluster)
                ? throw argument.Fault("must be \"cluster\" if, and only if, `cluster` is given.")
            : method == ResamplingMethod.Parametric && !data.SamplingWeights.IsEmpty
                ? throw argument.Fault("cannot be \"parametric\" with `sampling_weights`. Resample cases or clusters.")
            : method;
    }

    private static double? ErrorOf(BootstrapStatistic? statistic, int draw) =>
        statistic is { DrawErrors.IsEmpty: false } ? statistic.DrawErrors.Span[draw] : null;

    private static Fields Describe(BootstrapResult result, Fields fit, BootstrapOptions options)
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

        Fields table = new()
        {
            { "statistic", Array.ConvertAll(rows, row => row.Name) },
            { "estimate", Column(statistic => statistic.Estimate) },
            { "se", Column(statistic => statistic.StandardError) },
            { "bias", Column(statistic => statistic.Bias) },
        };
        Fields intervals = [];
        foreach ((string name, Func<BootstrapStatistic, Interval?> read) in IntervalsOperation.Kinds)
        {
            table.Add(name + "_lower", Column(statistic => read(statistic)?.Lower));
            table.Add(name + "_upper", Column(statistic => read(statistic)?.Upper));
            intervals.Add(name, FitFields.Ends(result.Rho is null ? null : read(result.Rho)));
        }

        int drawn = result.Rho?.Draws.Length ?? 0;
        Fields statuses = [];
        statuses.AddRange(
            result.Statuses.CountBy(status => status).Select(own => (own.Key.FieldName(), (object?)own.Value))
        );
        return new Fields
        {
            { "fit", fit },
            { "rho", result.Fit.Estimate?.Rho },
            { "status", result.Fit.Status.FieldName() },
            { "se", result.Rho?.StandardError },
            { "bias", result.Rho?.Bias },
            { "intervals", intervals },
            { "method", options.Method.ChoiceName() },
            { "seed", result.Seed },
            { "resamples", options.Resamples },
            { "n_failed", result.Failed },
            { "statuses", statuses },
            { "table", table },
            { "draws", ColumnMajor.Of(drawn, rows.Length, (draw, column) => rows[column].Value?.Draws.Span[draw]) },
            { "draws_se", ColumnMajor.Of(drawn, rows.Length, (draw, column) => ErrorOf(rows[column].Value, draw)) },
            { "fit_se", Column(statistic => statistic.FitError) },
            { "acceleration", Column(statistic => statistic.Acceleration) },
        }.WithWarnings([.. result.Fit.CodedWarnings.Union(result.CodedWarnings)]);
    }
}
