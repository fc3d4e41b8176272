namespace Polyserial.Operations;

/// <summary>What a fit or a matrix keeps so that it can give ρ's interval at any level.</summary>
internal static class KeptIntervals
{
    public static Fields Of(IntervalMethod method, RhoInference?[] entries) =>
        new()
        {
            { "interval", method.ChoiceName() },
            { "interval_se", Array.ConvertAll(entries, own => own?.Error ?? double.NaN) },
            { "interval_clusters", Array.ConvertAll(entries, own => own?.Clusters ?? 0) },
        };

    /// <summary>A matrix's table of pairs, or the one fit.</summary>
    public static IRecord EntriesOf(IRecord result) => result["pairs"] as IRecord ?? result;

    public static Fields At(IRecord result, double confidence)
    {
        BadArgument.ThrowIfNoProbability(confidence, Setting.Confidence, example: 0.95);
        IRecord kept = result.Part("kept");
        IntervalMethod method =
            EnumNames.ParseChoice<IntervalMethod>(kept.Text("interval") ?? "") ?? throw RecordReaders.Lacks("kept");
        double[] rho = EntriesOf(result).Numbers("rho"),
            errors = kept.Numbers("interval_se"),
            clusters = kept.Numbers("interval_clusters");
        if (rho.Length != errors.Length || rho.Length != clusters.Length)
        {
            throw RecordReaders.Lacks("rho");
        }

        Interval? IntervalOf(int i) =>
            double.IsNaN(errors[i])
                ? null
                : new RhoInference(rho[i], errors[i], clusters[i], method, confidence).Interval;
        FieldList<Interval?> fields = new() { { "ci", ends => ends } };
        return fields.Table([.. Enumerable.Range(0, rho.Length).Select(IntervalOf)]);
    }
}
