using System.Runtime.InteropServices;

namespace Polyserial.Cli.Shell;

/// <summary>
/// Turns the first Ctrl-C or SIGTERM into a cancellation, so that no half-written file stays. A second one kills.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private PosixSignalRegistration[]? _registrations;

    /// <summary>Until this is called, as while input is being read, a signal ends the process as usual.</summary>
    public CancellationToken Listen()
    {
        _registrations ??=
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
        ];
        return _source.Token;
    }

    public void Dispose()
    {
        Array.ForEach(_registrations ?? [], registration => registration.Dispose());
        _source.Dispose();
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = !_source.IsCancellationRequested;
        _source.Cancel();
    }
}
