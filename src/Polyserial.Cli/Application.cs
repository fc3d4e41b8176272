using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Polyserial.Cli.Commands;
using Polyserial.Data;
using Polyserial.Engine.Simulation;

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
                .Parse(
                    args.Length == 0 ? ["--help"] : args,
                    new ParserConfiguration { ResponseFileTokenReplacer = null }
                );
            terminal = (parsed.CommandResult.Command as ToolCommand)?.Terminal ?? terminal;
            int exitCode =
                parsed.Action is ParseErrorAction ? ReportErrors(parsed, terminal) : Invoke(parsed, terminal);
            terminal.Out.Flush();
            return exitCode;
        }
        catch (OperationCanceledException)
        {
            terminal.Note(
                args is ["simulate", ..] ? "Interrupted. The same command resumes the sweep." : "Interrupted."
            );
            return ExitCode.Interrupted;
        }
        catch (OutOfMemoryException)
        {
            terminal.Fail("There is not enough memory. Use fewer rows, resamples, alphas or threads.");
            return ExitCode.BadUsage;
        }
        catch (Exception failure)
            when (failure
                    is ArgumentException
                        or InputException
                        or SimulationException
                        or BackendException
                        or ArgumentException { InnerException: OutOfMemoryException }
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            bool canExtend = failure is SimulationException { CanExtend: true };
            terminal.Fail(Phrase.Of(failure) + (canExtend ? " Add --extend." : ""));
            return ExitCode.BadUsage;
        }
    }

    private static Command CreateRoot(Terminal terminal) =>
        new("polyserial", "Robust, maximum likelihood and two-step polyserial correlation.")
        {
            new HelpOption { Action = new HelpWithExample("polyserial fit survey.csv") },
            new VersionOption(),
            new FitCommand(terminal),
            new BootstrapCommand(terminal),
            new MatrixCommand(terminal),
            new EfficiencyCommand(terminal),
            new SimulateCommand(terminal),
            new SummarizeCommand(terminal),
            new PresetCommand(terminal),
            new DrawCommand(terminal),
            new SlurmCommand(terminal),
            new DevicesCommand(terminal),
            new VerifyCommand(terminal),
            new BenchmarkCommand(terminal),
        };

    private static int Invoke(ParseResult parsed, Terminal terminal) =>
        parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );

    private static int ReportErrors(ParseResult parsed, Terminal terminal)
    {
        Command command = parsed.CommandResult.Command;
        string help = $"'polyserial {(command is ToolCommand ? command.Name + " " : "")}--help'";
        string? unknown = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(token =>
                token.StartsWith("--", StringComparison.Ordinal) && !command.Options.Any(option => option.Name == token)
            );
        unknown ??= command is ToolCommand || parsed.UnmatchedTokens.Count == 0 ? null : parsed.UnmatchedTokens[0];
        IEnumerable<string> known = command
            .Options.Select(option => option.Name)
            .Concat(command.Subcommands.Select(sub => sub.Name));
        terminal.Fail(
            unknown is not null && parsed.UnmatchedTokens.Count > 0
                ? $"'{unknown}' is not known here. Did you mean '{Spelling.Nearest(unknown, known, 1).First()}'? See {help}."
                : $"{parsed.Errors[0].Message} See {help}."
        );
        return ExitCode.BadUsage;
    }
}
