using Polyserial.Data.Levels;

namespace Polyserial.Operations;

/// <summary>
/// What a polyserial fit keeps for its weights and its tests: its rows as they were read. Those start from its own
/// estimate, so no later rule or default reaches them.
/// </summary>
internal static class KeptPair
{
    /// <summary>The field <c>kept</c>.</summary>
    public static Fields Of(DataSet data, FitResult fit) =>
        new() { OfRows(data, [.. fit.Levels]), KeptIntervals.Of(fit.Options.Interval, [fit.Inference]) };

    /// <param name="data">The rows, before any transform.</param>
    /// <param name="codes">The value of y that stands for each of the result's levels.</param>
    public static Fields OfRows(DataSet data, int[] codes)
    {
        Fields kept = new() { { "x", data.X }, { "y", data.Y }, { "codes", codes } };
        if (!data.Frequencies.IsEmpty || !data.SamplingWeights.IsEmpty || !data.Clusters.IsEmpty)
        {
            kept.Add("freq", data.Frequencies);
            kept.Add("sampling_weights", data.SamplingWeights);
            kept.Add("cluster", data.Clusters);
        }

        return kept;
    }

    public static (PairInput Pair, FitChoices Choices) Read(IRecord result)
    {
        IRecord kept = result.Part("kept");
        int[] codes = kept.Codes("codes");
        string[] levels = result.Texts("levels");
        if (kept["x"] is null || codes.Length != levels.Length)
        {
            throw RecordReaders.Lacks("levels");
        }

        var data = new DataSet(kept.Numbers("x"), Array.ConvertAll(kept.Codes("y"), code => codes.IndexOf(code)))
        {
            MissingLevel = -1,
            Frequencies = kept.Numbers("freq"),
            SamplingWeights = kept.Numbers("sampling_weights"),
            Clusters = kept.Codes("cluster"),
            LevelNames = levels.Index().ToDictionary(),
        };
        Estimator estimator = FitFields.EstimatorOf(result);
        ModelParameters? own =
            estimator.Alpha > 0 && result.Number("rho") is { } rho && result.Text("status") == "converged"
                ? new(rho, result.Number("mu") ?? 0, result.Number("sigma2") ?? 0, result.Numbers("thresholds"))
                : null;
        FitChoices choices = new([estimator], new() { InitialValues = own }, FitFields.TransformOf(result));
        return (new(data, levels, OrderBasis.Declared, []), choices);
    }
}
