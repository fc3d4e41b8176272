namespace Polyserial.Operations;

/// <summary>One polyserial fit. What a loop of fits would not want to pay for is left to two more records.</summary>
internal sealed class FitOperation(
    PairInput pair,
    FitChoices choices,
    ExecutionOptions execution,
    Func<Phrase, string> word
)
{
    public static FieldList<ShownFit> OfFit { get; } = FitFields.Of();

    /// <summary>Whether even a hard fit takes only milliseconds.</summary>
    public bool IsQuick => pair.IsSmall && choices.Options.Optimizer != Optimizer.NelderMead;

    public static Fields Record(ShownFit shown, DataSet given)
    {
        Fields record = OfFit.Record(Outlet.Host, shown);
        record.Add("kept", KeptPair.Of(given, shown.Fit));
        return record;
    }

    public Fields Fit(CancellationToken cancellation) => Record(Run(choices.For(pair.Data), cancellation), pair.Data);

    public Fields Weights(CancellationToken cancellation)
    {
        FitRequest request = choices.For(pair.Data);
        FitResult fit = Run(request, cancellation).Fit;
        double[] weights = new double[request.Data.Y.Length];
        fit.WriteWeights(request.Data, weights);
        var positions = fit.Levels.Index().ToDictionary(level => level.Item, level => level.Index + 1.0);
        double PositionOf(int code) => positions.GetValueOrDefault(code, double.NaN);
        return new()
        {
            { "weights", weights },
            { "x", pair.Data.X },
            { "level_of_row", Array.ConvertAll(request.Data.Y.ToArray(), PositionOf) },
        };
    }

    public Fields Details(CancellationToken cancellation)
    {
        FitRequest request = choices.For(pair.Data);
        if (request.Estimators is [{ Alpha: > 0 } robust])
        {
            FitOptions options = choices.Options with { Diagnose = true };
            request = new(request.Data, [robust, Estimator.MaximumLikelihood], options);
        }

        ShownFit shown = Run(request, cancellation);
        shown = shown with
        {
            Efficiency = shown.Fit.GetEfficiency(),
            Normality = NormalityTest.Run(request.Data, shown.Fit),
        };
        return
        [
            .. OfFit.Record(Outlet.Json, shown).Where(field => field.Name is "minus_ml" or "efficiency" or "normality"),
            ("comparison", shown.Fit.MinusMl?.Summary),
        ];
    }

    private ShownFit Run(FitRequest request, CancellationToken cancellation)
    {
        using var session = new Session(execution);

        // A lone fit reuses this thread's buffers, but cannot be cancelled.
        FitResult fit =
            IsQuick && request.Estimators is [Estimator only]
                ? session.Fit(request.Data, only, request.Options)
                : session.FitEach([request], cancellation).Single()[0];
        return pair.Show(fit, choices.Transform, word);
    }
}
