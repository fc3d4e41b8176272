using System.Diagnostics;
using System.Globalization;

namespace Polyserial.Bench.Peers;

internal static class RScript
{
    /// <summary>Runs a script of this folder, which prints one number a line.</summary>
    public static double[] Run(string name, params string[] arguments)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "Peers", name);
        using Process process = Process.Start(
            new ProcessStartInfo("Rscript", [script, .. arguments]) { RedirectStandardOutput = true }
        )!;
        string[] lines = process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        process.WaitForExit();
        return process.ExitCode == 0
            ? Array.ConvertAll(lines, line => double.Parse(line, CultureInfo.InvariantCulture))
            : throw new InvalidOperationException("R stopped. Install its package lavaan.");
    }
}
