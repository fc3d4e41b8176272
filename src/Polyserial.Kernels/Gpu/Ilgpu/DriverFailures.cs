using System.Diagnostics;
using System.Text;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace Polyserial.Kernels.Gpu;

/// <summary>What a driver said when it failed.</summary>
internal static class DriverFailures
{
    /// <summary>The cause as a sentence, with the driver's own code. ILGPU's OpenCL errors have no message.</summary>
    public static string Describe(Exception failure) =>
        failure.GetBaseException() switch
        {
            CLException cl => $"OpenCL error {(int)cl.Error} ({cl.Error}).",
            var other => other.Message.TrimEnd('.') + ".",
        };

    /// <summary>A device that has failed also fails to free things, which must not cost the results.</summary>
    public static void Release(IDisposable? resource)
    {
        try
        {
            resource?.Dispose();
        }
        catch (AcceleratorException)
        {
            // The failure was reported when it happened.
        }
    }
}

/// <summary>
/// Collects what this thread traces, which is the only place where ILGPU puts a driver's compiler log.
/// </summary>
internal sealed class CompilerLog : TraceListener
{
    private const int MostCharacters = 4000;

    private readonly int _thread = Environment.CurrentManagedThreadId;
    private readonly StringBuilder _text = new();

    public CompilerLog() => Trace.Listeners.Add(this);

    public string Text => _text.ToString(0, Math.Min(_text.Length, MostCharacters)).Trim();

    public override void Write(string? message)
    {
        if (Environment.CurrentManagedThreadId == _thread)
        {
            _text.Append(message);
        }
    }

    public override void WriteLine(string? message)
    {
        Write(message);
        Write("\n");
    }

    protected override void Dispose(bool disposing)
    {
        Trace.Listeners.Remove(this);
        base.Dispose(disposing);
    }
}
