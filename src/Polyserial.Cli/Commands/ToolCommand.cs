using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Polyserial.Cli.Commands;

/// <summary>A command with the flags of its scope, whose help ends with an example.</summary>
internal abstract class ToolCommand : Command
{
    private readonly Option?[] _flags = new Option?[Enum.GetNames<Setting>().Length];

    protected ToolCommand(string name, Scope scope, string description, string example, Terminal terminal)
        : base(name, description)
    {
        Example = example;
        Terminal = terminal with { Command = scope };
        for (int i = 0; i < _flags.Length; i++)
        {
            Flag flag = Flags.Of((Setting)i, scope);
            if (flag.Scope.HasFlag(scope))
            {
                _flags[i] = Offer(OptionFor(flag));
            }
        }

        SetAction(parsed => Run(new GivenFlags(parsed, _flags, Terminal)));
    }

    public string Example { get; }

    public Terminal Terminal { get; }

    /// <summary>Adds an option that no warning or error names, and so is no <see cref="Setting"/>.</summary>
    public Option<string> Offer(string name, string value, string help, bool isRequired = false) =>
        Offer(new Option<string>(name) { HelpName = value, Description = help, Required = isRequired });

    public Option<string> OfferReport() => Offer("--report", "FILE.html", "Write a page with the results in pictures.");

    /// <summary>Runs the command and returns its <see cref="ExitCode"/>.</summary>
    protected abstract int Run(GivenFlags given);

    private static Option OptionFor(Flag flag)
    {
        Option option = flag switch
        {
            { Value: null } => new Option<bool>(flag.Name) { Arity = ArgumentArity.Zero },
            { Repeats: true } => new Option<string[]>(flag.Name) { Arity = ArgumentArity.OneOrMore },
            _ => new Option<string>(flag.Name),
        };
        option.HelpName = flag.Value;
        option.Description = flag.Help;
        return option;
    }

    private T Offer<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }
}

/// <summary>The usual help, and then the command's example.</summary>
internal sealed class HelpWithExample(string rootExample) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = new HelpAction { MaxWidth = 120 }.Invoke(parseResult);
        string example = (parseResult.CommandResult.Command as ToolCommand)?.Example ?? rootExample;
        parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {example}");
        return exitCode;
    }
}
