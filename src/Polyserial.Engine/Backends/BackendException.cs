namespace Polyserial.Engine;

/// <summary>
/// The back end that was asked for cannot be used, or failed. Results returned before it remain valid.
/// </summary>
public sealed class BackendException : Exception
{
    internal BackendException(string message, Exception? cause = null)
        : base(message, cause) { }
}
