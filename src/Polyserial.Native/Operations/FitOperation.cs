using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>One polyserial fit. What a loop of fits would not want to pay for is left to two more operations.</summary>
internal static class FitOperation
{
    public static FieldList<ShownFit> OfFit { get; } = FitFields.Of();

    public static Work Fit(Arguments arguments) =>
        Prepare(arguments, request => request, (shown, _, _) => OfFit.Record(Outlet.Host, shown));

    public static Work Weights(Arguments arguments) => Prepare(arguments, request => request, DescribeRows);

    public static Work Details(Arguments arguments) => Prepare(arguments, BesideMl, DescribeDetails);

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

    private static Fields DescribeRows(ShownFit shown, DataSet data, PairInput given)
    {
        double[] weights = new double[data.Y.Length];
        shown.Fit.WriteWeights(data, weights);
        var positions = shown.Fit.Levels.Index().ToDictionary(level => level.Item, level => level.Index + 1.0);
        double PositionOf(int code) => positions.GetValueOrDefault(code, double.NaN);
        return new()
        {
            { "weights", weights },
            { "x", given.Data.X.ToArray() },
            { "level_of_row", Array.ConvertAll(data.Y.ToArray(), PositionOf) },
        };
    }

    private static Fields DescribeDetails(ShownFit shown, DataSet data, PairInput given)
    {
        shown = shown with { Efficiency = shown.Fit.GetEfficiency(), Normality = NormalityTest.Run(data, shown.Fit) };
        return
        [
            .. OfFit.Record(Outlet.Json, shown).Where(field => field.Name is "minus_ml" or "efficiency" or "normality"),
            ("comparison", shown.Fit.MinusMl?.Summary),
        ];
    }

    private static Work Prepare(
        Arguments arguments,
        Func<FitRequest, FitRequest> adjust,
        Func<ShownFit, DataSet, PairInput, Fields> report
    )
    {
        var choices = FitChoices.Read(arguments, isBatch: false);
        var pair = PairInput.Read(arguments, choices);
        ExecutionOptions execution = Host.Execution(arguments);
        bool isQuick = pair.IsSmall && choices.Options.Optimizer != Optimizer.NelderMead;
        return new(
            job =>
            {
                FitRequest request = adjust(choices.For(pair.Data));
                using var session = new Session(execution);

                // A lone fit reuses this thread's buffers, but cannot be cancelled.
                FitResult fit =
                    isQuick && request.Estimators is [Estimator only]
                        ? session.Fit(request.Data, only, request.Options)
                        : session.FitEach([request], job.Cancellation).Single()[0];
                return report(pair.Show(fit, choices.Transform, arguments.Syntax), request.Data, pair);
            },
            isQuick
        );
    }
}
