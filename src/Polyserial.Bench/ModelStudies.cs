using Polyserial.Bench.Peers;

namespace Polyserial.Bench;

/// <summary>The route to lavaan. R must have the packages polyserial, lavaan, psych and mice.</summary>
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

    [BenchCommand("covariates", "The statistics of 2,000 rows and 20 columns given covariates (needs the R package).")]
    public static void Covariates()
    {
        Markdown.Header("ms: 20 items", "given a dummy", "a continuous covariate", "five", "10 continuous, given five");
        Markdown.Row([.. RScript.Run("models.R", "covariates").Select(seconds => $"{1000 * seconds:F0}")]);
    }

    [BenchCommand("dropout", "When missing values refuse a model, and what imputation gives (needs the R package).")]
    public static void Dropout()
    {
        Markdown.Header("refused of 100: dropout, 200 rows", "500 rows", "dropout at random", "30 items at random");
        Markdown.Row([.. RScript.Run("models.R", "refusals", "100").Select(share => $"{100 * share:F1}%")]);
        Markdown.Header("60 samples: mean slope, pairwise", "coverage", "from 20 imputations", "coverage");
        Markdown.Row([.. RScript.Run("models.R", "imputed", "60").Select(figure => $"{figure:F3}")]);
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
