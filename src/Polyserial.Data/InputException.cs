namespace Polyserial.Data;

/// <summary>A file cannot be read as asked. The message names the cause and the fix.</summary>
internal sealed class InputException(string message) : Exception(message);
