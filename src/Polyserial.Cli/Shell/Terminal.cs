using Polyserial.Shared;

namespace Polyserial.Cli.Shell;

/// <summary>
/// The three standard streams: results go to <see cref="Out"/>, everything else to <see cref="Error"/>.
/// </summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Out, TextWriter Error, Func<bool> IsInteractive)
{
    public Func<CancellationToken> ListenForInterrupt { get; init; } = () => CancellationToken.None;

    /// <summary>Whether messages are broken into lines that fit the screen.</summary>
    public bool Wraps { get; init; }

    public void Note(string message)
    {
        message = Printable.Escape(message);
        try
        {
            Error.WriteLine(
                Wraps && message.Length > Screen.LeastWidth
                    ? string.Join(Error.NewLine, Screen.WrapMessage(message, Screen.ErrorWidth))
                    : message
            );
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The stream is closed, or its disk is full. The results matter more than the notes.
        }
    }

    public void Warn(string message) => Note("warning: " + message);

    public void Fail(string message) => Note("error: " + message);
}
