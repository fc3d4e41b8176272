namespace Polyserial.Engine;

/// <summary>Something that the reader of a result should know.</summary>
public sealed record FitWarning
{
    internal FitWarning(string code, string message)
    {
        Code = code;
        Message = message;
    }

    /// <summary>
    /// The kind of warning, such as <c>second_minimum</c>. A code keeps its meaning in every release.
    /// </summary>
    public string Code { get; }

    /// <summary>The evidence and a next step, in words that may change between releases.</summary>
    public string Message { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
