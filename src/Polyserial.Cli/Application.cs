using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace Polyserial.Cli;

/// <summary>Parses the command line, runs the command, and turns failures into one line and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            // No response files: a column may be named "@home".
            ParseResult parsed = CreateRoot(terminal)
                .Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            int exitCode = parsed.Action is ParseErrorAction ? ReportErrors(parsed, terminal) : Invoke(parsed, terminal);
            terminal.Out.Flush();
            return exitCode;
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Interrupted.");
            return ExitCode.Interrupted;
        }
        catch (Exception failure) when (failure is UsageException or IOException or UnauthorizedAccessException)
        {
            terminal.Fail(failure.Message);
            return ExitCode.BadUsage;
        }
    }

    private static Command CreateRoot(Terminal terminal)
    {
        var root = new Command("polyserial", "Robust, maximum likelihood and two-step polyserial correlation.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        GC.KeepAlive(terminal);
        return root;
    }

    private static int Invoke(ParseResult parsed, Terminal terminal) => parsed.Invoke(new InvocationConfiguration
    {
        Output = terminal.Out,
        Error = terminal.Error,
        EnableDefaultExceptionHandler = false,
    });

    private static int ReportErrors(ParseResult parsed, Terminal terminal)
    {
        foreach (ParseError error in parsed.Errors)
        {
            terminal.Fail(error.Message);
        }

        return ExitCode.BadUsage;
    }
}
