using Polyserial.Bench.Peers;

namespace Polyserial.Bench;

/// <summary>The route to lavaan. R must have the packages polyserial, lavaan and psych.</summary>
internal static class ModelStudies
{
    [BenchCommand("lavaan-bfi", "From bfi's rows to a five-factor model, beside lavaan alone (needs the R package).")]
    public static void Bfi()
    {
        double[] seconds = RScript.Run("models.R", "speed");
        Markdown.Header("route", "seconds", "times as fast as lavaan alone");
        foreach ((string route, double own) in ((string[])["robust", "two-step", "lavaan alone"]).Zip(seconds))
        {
            Markdown.Row(route, $"{own:F2}", $"{seconds[^1] / own:F1}");
        }

        Markdown.Header("standard error of N1 with N2: two-step", "its bootstrap", "lavaan");
        Markdown.Row([.. RScript.Run("models.R", "errors").Select(error => $"{error:F4}")]);
    }

    [BenchCommand("lavaan-invariance", "How often true invariance is rejected (needs the R package; ten minutes).")]
    public static void Invariance()
    {
        Markdown.Header("careless rows in one group", "robust route, 300 samples", "WLSMV, 100 samples");
        foreach (string careless in (string[])["0", "0.08"])
        {
            string Rate(string route, string samples) =>
                $"{100 * RScript.Run("models.R", route, samples, careless)[0]:F1}%";

            Markdown.Row(careless, Rate("robust", "300"), Rate("wlsmv", "100"));
        }
    }
}
