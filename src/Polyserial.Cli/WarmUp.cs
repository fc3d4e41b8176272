using System.Runtime.CompilerServices;

namespace Polyserial.Cli;

/// <summary>
/// Has the vector kernels compiled on a second core while the first parses the command line and reads the file. They
/// cannot be precompiled, because their width depends on the processor. The stand-alone tool compiles nothing.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        if (
            RuntimeFeature.IsDynamicCodeCompiled
            && args is ["fit" or "bootstrap" or "matrix" or "simulate", ..]
            && new ExecutionOptions().ThreadCount > 1
            && !Array.Exists(args, arg => arg.StartsWith("--threads", StringComparison.Ordinal))
        )
        {
            new Thread(() => Fit(resamples: args[0] == "bootstrap")) { IsBackground = true }.Start();
        }
    }

    private static void Fit(bool resamples)
    {
        // Enough rows for every kernel, the condensing of a level's rows included.
        double[] x = new double[240];
        int[] y = new int[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            y[i] = i % 3;
            x[i] = y[i] + Math.Sin(i * i) + Math.Sin(i);
        }

        var data = new DataSet(x, y);
        FitResult fit = PolyserialCorrelation.Fit(data, Estimator.Robust(0.5));
        if (resamples)
        {
            Bootstrap.Run(
                data,
                [fit.Estimator],
                new()
                {
                    Resamples = 100,
                    Execution = new() { Backend = Backend.Simd, Threads = 1 },
                }
            );
        }
    }
}
