using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>One polyserial fit. What a loop of fits would not want to pay for is a second operation.</summary>
internal static class FitOperation
{
    public static Work Fit(Arguments arguments) =>
        Prepare(arguments, (fit, data, y) => FitFields.Of(fit, y, data.Transform));

    public static Work Details(Arguments arguments) => Prepare(arguments, (fit, data, y) =>
        {
            double[] weights = new double[y.Codes.Length];
            fit.WriteWeights(data, weights);
            var positions = fit.Levels.Index().ToDictionary(level => level.Item, level => level.Index + 1.0);
            return new()
            {
                { "weights", weights },
                { "level_of_row", Array.ConvertAll(y.Codes, code => positions.GetValueOrDefault(code, double.NaN)) },
                { "comparison", fit.MinusMl?.Summary },
                { "efficiency", fit.GetEfficiency() },
                { "normality", Describe(NormalityTest.Run(data, fit)) },
            };
        });

    private static Fields? Describe(NormalityTest? test) =>
        test is null
            ? null
            : new()
            {
                { "statistic", test.Statistic },
                { "df", test.DegreesOfFreedom },
                { "p_value", test.PValue },
            };

    private static Work Prepare(Arguments arguments, Func<FitResult, DataSet, OrdinalColumn, Fields> report)
    {
        var choices = FitChoices.Read(arguments, isBatch: false);
        var pair = PairInput.Read(arguments, choices);
        ExecutionOptions execution = Host.Execution(arguments);
        return new(
            job =>
            {
                FitRequest request = choices.For(pair);
                using var session = new Session(execution);
                FitResult fit = session.FitEach([request], job.Cancellation).Single()[0];
                return report(PairInput.Accepted(fit), request.Data, pair.Y);
            },
            pair.Y.IsSmall && choices.Options.Optimizer != Optimizer.NelderMead
        );
    }
}
