using Polyserial.Shared;

namespace Polyserial.Cli.Shell;

/// <summary>
/// The three standard streams: results go to <see cref="Out"/>, everything else to <see cref="Error"/>.
/// </summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Out, TextWriter Error, Func<bool> IsInteractive)
{
    public Func<CancellationToken> ListenForInterrupt { get; init; } = () => CancellationToken.None;

    public void Note(string message) => Error.WriteLine(Printable.Escape(message));

    public void Warn(string message) => Note("warning: " + message);

    public void Fail(string message) => Note("error: " + message);
}
