using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>One polyserial fit. What a loop of fits would not want to pay for is left to two more operations.</summary>
internal static class FitOperation
{
    public static Work Fit(Arguments arguments) =>
        Prepare(arguments, request => request, (fit, data, y) => FitFields.Of(fit, y, data.Transform));

    public static Work Weights(Arguments arguments) => Prepare(arguments, request => request, DescribeRows);

    public static Work Details(Arguments arguments) =>
        Prepare(arguments, BesideMl, (fit, data, _) => DescribeDetails(fit, data));

    private static FitRequest BesideMl(FitRequest request) =>
        request.Estimators[0].Alpha == 0
            ? request
            : new(
                request.Data,
                [request.Estimators[0], Estimator.MaximumLikelihood],
                request.Options! with
                {
                    Diagnose = true,
                }
            );

    private static Fields DescribeRows(FitResult fit, DataSet data, OrdinalColumn y)
    {
        double[] weights = new double[y.Codes.Length];
        fit.WriteWeights(data, weights);
        var positions = fit.Levels.Index().ToDictionary(level => level.Item, level => level.Index + 1.0);
        return new()
        {
            { "weights", weights },
            { "level_of_row", Array.ConvertAll(y.Codes, code => positions.GetValueOrDefault(code, double.NaN)) },
        };
    }

    private static Fields DescribeDetails(FitResult fit, DataSet data)
    {
        Fields? difference = fit.MinusMl is { } gap
            ?
            [
                ("estimate", gap.Estimate),
                ("se", gap.StandardError ?? double.NaN),
                ("p_value", gap.PValue ?? double.NaN),
            ]
            : null;
        Fields? normality = NormalityTest.Run(data, fit) is { } test
            ? [("statistic", test.Statistic), ("df", test.DegreesOfFreedom), ("p_value", test.PValue)]
            : null;
        return new()
        {
            { "minus_ml", difference },
            { "comparison", fit.MinusMl?.Summary },
            { "efficiency", fit.GetEfficiency() },
            { "normality", normality },
        };
    }

    private static Work Prepare(
        Arguments arguments,
        Func<FitRequest, FitRequest> adjust,
        Func<FitResult, DataSet, OrdinalColumn, Fields> report
    )
    {
        var choices = FitChoices.Read(arguments, isBatch: false);
        var pair = PairInput.Read(arguments, choices);
        ExecutionOptions execution = Host.Execution(arguments);
        return new(
            job =>
            {
                FitRequest request = adjust(choices.For(pair.Data));
                using var session = new Session(execution);
                FitResult fit = session.FitEach([request], job.Cancellation).Single()[0];
                return report(PairInput.Accepted(fit), request.Data, pair.Y);
            },
            pair.Y.IsSmall && choices.Options.Optimizer != Optimizer.NelderMead
        );
    }
}
