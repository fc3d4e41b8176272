using System.Diagnostics;

namespace Polyserial.Bench;

/// <summary>The wall time and peak memory of one run of the tool.</summary>
internal sealed record ToolRun(double Seconds, double Megabytes)
{
    public static ToolRun Of(string tool, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp(),
            peak = 0;
        using Process process = Process.Start(
            new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return process.ExitCode == 0 && output.Result.Length > 0
            ? new(seconds, peak / 1e6)
            : throw new InvalidOperationException(errors.Result);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
