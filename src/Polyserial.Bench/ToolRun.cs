using System.Diagnostics;

namespace Polyserial.Bench;

/// <summary>The wall time and peak memory of one run of the tool.</summary>
internal sealed record ToolRun(double Seconds, double Megabytes)
{
    public static string Example => Path.Combine(AppContext.BaseDirectory, "survey.csv");

    /// <summary>The main preset, into a new folder within the given one.</summary>
    public static ToolRun Simulate(string tool, string folder, int repetitions, params string[] options) =>
        Of(tool, ["simulate", "main", "--out", $"{folder}/{Guid.NewGuid()}", "--reps", $"{repetitions}", .. options]);

    public static ToolRun Bootstrap(string tool, string file, params string[] options) =>
        Of(tool, ["bootstrap", file, "--x", "x", "--y", "y", "--alpha", "0.5", "--resamples", "100000", .. options]);

    /// <summary>Needs Linux's taskset.</summary>
    public static ToolRun ExampleOnOneCore(string tool) =>
        Of("taskset", "--cpu-list", $"{Thread.GetCurrentProcessorId()}", tool, "fit", Example);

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
