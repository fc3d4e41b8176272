namespace Polyserial.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0;
    public const int NoUsableResult = 1;
    public const int BadUsage = 2;
    public const int Interrupted = 130;
}
