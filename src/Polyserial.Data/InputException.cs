namespace Polyserial.Data;

/// <summary>A file cannot be read as asked. The reason names the cause and the fix.</summary>
internal sealed class InputException : Exception
{
    public InputException(Phrase reason)
        : base(reason.ToString()) => reason.AttachTo(this);
}
