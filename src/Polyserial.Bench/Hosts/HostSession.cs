using System.Diagnostics;
using System.Globalization;

namespace Polyserial.Bench.Hosts;

/// <summary>An R or Python process that has the package, and answers each request with one number.</summary>
internal sealed class HostSession(string name, ProcessStartInfo start) : IDisposable
{
    private readonly Process _process = Process.Start(start)!;

    public string Name => name;

    public double Ask(string request) => Ask(_process, request);

    public double AskNewProcess(string request)
    {
        using Process process = Process.Start(start)!;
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
