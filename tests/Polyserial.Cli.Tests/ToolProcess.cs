using System.Diagnostics;

namespace Polyserial.Cli.Tests;

/// <summary>The tool as a process of its own, for what depends on signals, the environment or a shell.</summary>
internal static class ToolProcess
{
    public static string Assembly => typeof(Application).Assembly.Location;

    public static Process Start(
        string program,
        string[] args,
        string folder = null,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        };

        // So wide that no phrase of a message is broken across lines.
        start.Environment["COLUMNS"] = "10000";
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start);
    }

    public static Tool Finish(this Process process)
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                error = process.StandardError.ReadToEndAsync();
            Assert.True(process.WaitForExit(TimeSpan.FromMinutes(3)));
            return new(process.ExitCode, output.Result, error.Result);
        }
    }

    /// <summary>Runs a shell script in which <c>polyserial</c> is on the path.</summary>
    public static Tool Shell(string script, ScratchFolder folder, params (string Name, string Value)[] environment)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        Directory.CreateDirectory(folder["bin"]);
        folder.Write("bin/polyserial", $"#!/bin/sh\nexec dotnet '{Assembly}' \"$@\"\n");
        return Start("sh", ["-ec", "chmod +x bin/*; PATH=\"$PWD/bin:$PATH\"\n" + script], folder.Root, environment)
            .Finish();
    }
}
