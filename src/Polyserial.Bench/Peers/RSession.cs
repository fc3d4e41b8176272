using System.Diagnostics;
using System.Globalization;
using Polyserial.Engine;

namespace Polyserial.Bench.Peers;

/// <summary>An R process that stays open, so that its fits can be timed in turn with ours, on the same data.</summary>
internal sealed class RSession : IDisposable
{
    private readonly Process _process;

    public RSession(IEnumerable<DataSet> sets, string folder)
    {
        string data = Path.Combine(folder, "sets.csv");
        File.WriteAllLines(
            data,
            sets.SelectMany((set, index) => set.X.ToArray().Zip(set.Y.ToArray(), (x, y) => $"{index},{x},{y}"))
                .Prepend("set,x,y")
        );
        _process = Process.Start(
            new ProcessStartInfo("Rscript", [Path.Combine(AppContext.BaseDirectory, "Peers", "peers.R"), data])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;

        // R compiles a function on its first calls.
        SecondsPerFit("lavaan", 50);
        SecondsPerFit("polycor", 3);
    }

    public double SecondsPerFit(string peer, int count)
    {
        _process.StandardInput.WriteLine($"{peer} {count}");
        return double.Parse(
            _process.StandardOutput.ReadLine()
                ?? throw new InvalidOperationException("R stopped. Install its packages lavaan and polycor."),
            CultureInfo.InvariantCulture
        );
    }

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }
}
