using System.Diagnostics;
using System.Globalization;

namespace Polyserial.Bench.Hosts;

/// <summary>An R or Python process that has the package, and answers each request with one number.</summary>
internal sealed class HostSession : IDisposable
{
    private readonly ProcessStartInfo _start;
    private readonly Process _process;

    private HostSession(string name, string program, string script, string folder)
    {
        Name = name;
        _start = new(program, [Path.Combine(AppContext.BaseDirectory, "Hosts", script), folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["R_LIBS"] = folder, ["PYTHONPATH"] = Path.Combine(folder, "python") },
        };
        _process = Process.Start(_start)!;
    }

    public string Name { get; }

    /// <summary>Installs the built packages into <paramref name="folder"/>, and starts R and Python.</summary>
    public static (HostSession R, HostSession Python) Start(string built, string folder)
    {
        string Package(string pattern) => Directory.GetFiles(built, pattern).Single();

        System.IO.Compression.ZipFile.ExtractToDirectory(Package("polyserial-*.whl"), Path.Combine(folder, "python"));
        using Process install = Process.Start(
            new ProcessStartInfo("R", ["CMD", "INSTALL", "-l", folder, Package("polyserial_*.tar.gz")])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        string log = install.StandardError.ReadToEnd();
        install.WaitForExit();
        string python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
        return install.ExitCode == 0
            ? (new("R", "Rscript", "host.R", folder), new("Python", python, "host.py", folder))
            : throw new InvalidOperationException(log);
    }

    public double Ask(string request) => Ask(_process, request);

    public double AskNewProcess(string request)
    {
        using Process process = Process.Start(_start)!;
        double answer = Ask(process, request);
        process.StandardInput.Close();
        return answer;
    }

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }

    private double Ask(Process process, string request)
    {
        process.StandardInput.WriteLine(request);
        return double.Parse(
            process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"{Name} stopped at {request}."),
            CultureInfo.InvariantCulture
        );
    }
}
