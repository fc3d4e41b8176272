namespace Polyserial.Cli.Shell;

/// <summary>Bad usage or input. The message names the cause and the fix, and is all that the user sees.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Runs a library call on the user's own values, whose complaints are then the user's to mend.</summary>
    public static T ForBadArguments<T>(string subject, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (ArgumentException failure)
        {
            throw new UsageException($"{subject}: {failure.Message}");
        }
    }
}
