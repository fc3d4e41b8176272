namespace Polyserial.Engine.Tests;

internal static class Diagnosed
{
    /// <summary>The robust fit, diagnosed in one request with ML.</summary>
    public static FitResult BesideMl(this DataSet data) =>
        PolyserialCorrelation
            .FitMany(
                [data],
                [Data.Robust, Estimator.MaximumLikelihood],
                new() { Diagnose = true },
                new() { Threads = 1 }
            )
            .Single()[0];
}
