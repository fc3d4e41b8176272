namespace Polyserial.Cli;

/// <summary>Bad usage or input. The message names the cause and the fix, and is all that the user sees.</summary>
internal sealed class UsageException(string message) : Exception(message);
