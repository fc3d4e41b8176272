using System.Diagnostics;
using System.IO.Compression;

namespace Polyserial.Bench.Hosts;

/// <summary>The R and Python packages of one build, ready to be loaded.</summary>
internal sealed class Packages : IDisposable
{
    private readonly string _installed;

    /// <param name="built">What bindings/build.sh wrote; or the packages as installed, in its folders r and py.</param>
    public Packages(string built)
    {
        if (Directory.Exists(Path.Combine(built, "r", "polyserial")))
        {
            _installed = Path.GetFullPath(built);
            return;
        }

        string Package(string pattern) => Directory.GetFiles(built, pattern).Single();
        _installed = Scratch;
        ZipFile.ExtractToDirectory(Package("polyserial-*.whl"), Path.Combine(Scratch, "py"));
        string library = Directory.CreateDirectory(Path.Combine(Scratch, "r")).FullName;
        using Process install = Process.Start(
            new ProcessStartInfo("R", ["CMD", "INSTALL", "-l", library, Package("polyserial_*.tar.gz")])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        string log = install.StandardError.ReadToEnd();
        install.WaitForExit();
        if (install.ExitCode != 0)
        {
            throw new InvalidOperationException(log);
        }
    }

    /// <summary>A folder for the data, which each script gets as its argument.</summary>
    public string Scratch { get; } = Directory.CreateTempSubdirectory("polyserial-bench-").FullName;

    /// <summary>Starts R or Python on a script of this folder.</summary>
    public HostSession Start(string script)
    {
        bool isR = script.EndsWith(".R", StringComparison.Ordinal);
        string program = isR ? "Rscript" : Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
        ProcessStartInfo start = new(program, [Path.Combine(AppContext.BaseDirectory, "Hosts", script), Scratch])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment =
            {
                ["R_LIBS"] = Path.Combine(_installed, "r"),
                ["PYTHONPATH"] = Path.Combine(_installed, "py"),
            },
        };
        return new(isR ? "R" : "Python", start);
    }

    public void Dispose() => Directory.Delete(Scratch, recursive: true);
}
