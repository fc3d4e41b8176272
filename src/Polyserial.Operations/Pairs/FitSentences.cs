using static System.FormattableString;

namespace Polyserial.Operations;

/// <summary>What the terminal, the report, R and Python say of one correlation.</summary>
internal static class FitSentences
{
    public const string Widened =
        "Few rows lie outside the commonest level, so this interval and its p-value use the model's standard error, "
        + "which is larger than the one shown.";

    public static string Name(Estimator estimator, bool isOfTable = false) =>
        estimator.Kind switch
        {
            EstimatorKind.MaximumLikelihood => "ML",
            EstimatorKind.TwoStep => "two-step",
            _ => isOfTable ? $"robust, c {Limit(estimator)}" : Invariant($"robust, alpha {estimator.Alpha:g12}"),
        };

    public static string Limit(Estimator estimator) => estimator.C is { } c ? Invariant($"{c:g6}") : "auto";

    public static string Rows(double? used, double? dropped) =>
        Invariant($"{used:F0} rows used, {dropped:F0} dropped for missing values.");

    /// <param name="levels">From the lowest.</param>
    /// <param name="basis">What the order rests on, if that is to be said.</param>
    public static string Order(string[] levels, string? basis = null) =>
        (levels.Length == 0 ? "none" : string.Join(" < ", levels))
        + basis switch
        {
            "guess" => " (a guess)",
            "alphabet" => " (by the alphabet)",
            _ => "",
        };

    public static string Transformed(Transform transform, string name) =>
        transform switch
        {
            Transform.Log => $"the logarithm of {name}",
            Transform.NormalScores => $"the normal scores of {name}",
            _ => name,
        };

    /// <summary>What the reader must know to read the figures of one pair, or of several.</summary>
    public static IEnumerable<string> Notes(Transform transform, string x, double? clusters, bool areSeveral = false)
    {
        if (transform != Transform.None)
        {
            yield return $"rho is the correlation of {Transformed(transform, x)} with the latent variable, and the "
                + "mean and variance are on that scale.";
        }

        if (clusters is not null)
        {
            yield return $"Standard errors, intervals and p-values allow for {(areSeveral ? "up to " : "")}"
                + Invariant($"{clusters:F0} {(clusters == 1 ? "cluster" : "clusters")}.");
        }
    }

    public static string Resamples(IRecord run) =>
        Invariant($"{run.Number("resamples"):F0} resamples ({run.Text("method")}), ")
        + Invariant($"{run.Number("n_failed"):F0} failed, seed {Seed(run)}");

    /// <summary>A seed can have more digits than a double.</summary>
    public static string Seed(IRecord run) =>
        run["seed"] is long seed ? Invariant($"{seed}") : Invariant($"{run.Number("seed"):F0}");

    public static IEnumerable<string> OfPolyserial(IRecord fit, int digits) =>
        [
            .. Heading("Polyserial correlation", fit),
            "Levels: " + Order(fit.Texts("levels"), fit.Text("order")),
            .. Estimate(fit, digits),
        ];

    public static IEnumerable<string> OfPolychoric(IRecord fit, int digits) =>
        [
            .. Heading("Polychoric correlation", fit, isOfTable: true),
            "Levels of x: " + Order(fit.Texts("x_levels"), fit.Text("x_order")),
            "Levels of y: " + Order(fit.Texts("y_levels"), fit.Text("y_order")),
            .. Estimate(fit, digits),
        ];

    public static IEnumerable<string> OfBootstrap(IRecord run, int digits) =>
        [
            .. Heading("Bootstrap of a polyserial correlation", run.Part("fit")),
            Resamples(run),
            $"rho = {Figure(run, "rho", digits)} (se {Figure(run, "se", digits)}, bias {Figure(run, "bias", digits)})",
        ];

    public static IEnumerable<string> OfDetails(IRecord details, int digits)
    {
        if (details["minus_ml"] is IRecord gap)
        {
            yield return details.Text("comparison") ?? "";
            yield return $"rho minus ML's rho: {Figure(gap, "estimate", digits)} (se {Figure(gap, "se", digits)})";
        }

        yield return "Point polyserial correlation: " + Figure(details.Part("fit"), "point_polyserial", digits);
        if (details.Number("efficiency") is not null)
        {
            yield return "Efficiency against ML if the model holds: " + Figure(details, "efficiency", 3);
        }

        if (details["normality"] is IRecord test)
        {
            yield return $"Test of latent normality (not of rho): chi-squared {Figure(test, "statistic", 2)} on "
                + $"{Figure(test, "df", 0)} df, {PValue(test)}";
        }
    }

    private static string[] Heading(string title, IRecord fit, bool isOfTable = false) =>
        [
            $"{title} ({Name(FitFields.EstimatorOf(fit), isOfTable)})",
            $"{Rows(fit.Number("n"), fit.Number("n_dropped"))} Status: {fit.Text("status")}",
            .. Notes(FitFields.TransformOf(fit), "x", fit.Number("n_clusters")),
        ];

    private static IEnumerable<string> Estimate(IRecord fit, int digits)
    {
        string ends = string.Join(", ", fit.Numbers("ci").Select(end => Figure(end, digits)));
        string level = Invariant($"{100 * fit.Number("confidence"):g6}%");
        string inference = $" (se {Figure(fit, "se", digits)}), {level} interval [{ends}], {PValue(fit)}";
        yield return $"rho = {Figure(fit, "rho", digits)}{(fit.Number("se") is null ? "" : inference)}";
        if (fit.Number("is_interval_widened") == 1)
        {
            yield return Widened;
        }
    }

    private static string PValue(IRecord test) =>
        test.Number("p_value") < 1e-4 ? "p < 0.0001" : "p = " + Figure(test, "p_value", 4);

    private static string Figure(IRecord record, string name, int digits) => Figure(record.Number(name), digits);

    private static string Figure(double? value, int digits) =>
        value is { } known && !double.IsNaN(known)
            ? known.ToString(Invariant($"F{digits}"), System.Globalization.CultureInfo.InvariantCulture)
            : "NA";
}
