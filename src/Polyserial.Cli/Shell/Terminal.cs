namespace Polyserial.Cli.Shell;

/// <summary>
/// The three standard streams: results go to <see cref="Out"/>, everything else to <see cref="Error"/>.
/// </summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Out, TextWriter Error, Func<bool> IsInteractive)
{
    public Func<CancellationToken> ListenForInterrupt { get; init; } = () => CancellationToken.None;

    /// <summary>Whether messages are broken into lines that fit the screen.</summary>
    public bool Wraps { get; init; }

    /// <summary>The command that runs, whose flags the messages name.</summary>
    public Scope Command { get; init; } = Scope.Other;

    public void Note(Phrase message)
    {
        (string text, string[] fixes) = Command.WordApart(message);
        text = Printable.Escape(text);
        fixes = Array.ConvertAll(fixes, Printable.Escape);
        string line = string.Join(' ', [text, .. fixes]);
        try
        {
            Error.WriteLine(
                Wraps && line.Length > Screen.LeastWidth
                    ? string.Join(Error.NewLine, Screen.WrapMessage(text, fixes, Screen.ErrorWidth))
                    : line
            );
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The stream is closed, or its disk is full. The results matter more than the notes.
        }
    }

    public void Warn(Phrase message) => Note("warning: " + message);

    public void Fail(Phrase message) => Note("error: " + message);
}
