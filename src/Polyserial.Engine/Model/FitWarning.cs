namespace Polyserial.Engine;

/// <summary>Something that the reader of a result should know.</summary>
public sealed record FitWarning : IWarning
{
    internal FitWarning(string code, Phrase text)
    {
        Code = code;
        Text = text;
    }

    /// <inheritdoc/>
    public string Code { get; }

    /// <inheritdoc/>
    public Phrase Text { get; }

    /// <summary>The evidence and a next step, in words that may change between releases.</summary>
    public string Message => Text.ToString();

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
