namespace Polyserial.Cli.Shell;

/// <summary>
/// A file that an option asks for beside the results. If it cannot be written, they are still printed.
/// </summary>
/// <param name="path">With its links followed.</param>
/// <param name="name">The option, and the path as the user gave it.</param>
/// <param name="terminal">Is told of a failure at once.</param>
internal sealed class SideFile(string path, string name, Terminal terminal)
{
    public string Path => path;

    public bool HasFailed { get; private set; }

    /// <summary>Takes a step in writing the file, unless an earlier one failed.</summary>
    public void Try(Action<string> write)
    {
        try
        {
            if (!HasFailed)
            {
                write(path);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            HasFailed = true;
            string fault =
                failure is FileInUseException
                    ? FileInUseException.Fault
                    : $"cannot be written: {Reason(failure)}. Choose another name or place.";
            terminal.Fail($"{name} {fault} The other results are not affected.");
        }
    }

    /// <summary>The system's message names the temporary file, which the user never asked for.</summary>
    private static string Reason(Exception failure) =>
        failure switch
        {
            UnauthorizedAccessException => "Permission is denied",
            FileNotFoundException or DirectoryNotFoundException => "Its folder is gone, or takes no files",
            PathTooLongException => "Its name is too long",
            _ => failure.Message.Split('\'')[0].TrimEnd(' ', ':', '.'),
        };
}
