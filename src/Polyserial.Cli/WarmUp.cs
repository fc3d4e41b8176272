using Polyserial.Engine;

namespace Polyserial.Cli;

/// <summary>
/// Has the vector kernels compiled on a second core while the first parses the command line and reads the file. They
/// cannot be precompiled, because their width depends on the processor.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        if (
            args is ["fit" or "bootstrap", ..]
            && new ExecutionOptions().ThreadCount > 1
            && !Array.Exists(args, arg => arg.StartsWith("--threads", StringComparison.Ordinal))
        )
        {
            new Thread(Fit) { IsBackground = true }.Start();
        }
    }

    private static void Fit()
    {
        double[] x = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        int[] y = [0, 1, 0, 2, 1, 0, 2, 1, 2];
        var data = new DataSet(x, y);
        NormalityTest.Run(data, PolyserialCorrelation.Fit(data, Estimator.Robust(0.1)));
    }
}
