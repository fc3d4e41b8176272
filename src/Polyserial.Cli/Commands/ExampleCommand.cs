using System.CommandLine;

namespace Polyserial.Cli.Commands;

/// <summary>A command whose help ends with an example.</summary>
internal abstract class ExampleCommand : Command
{
    protected ExampleCommand(string name, string description, string example)
        : base(name, description)
    {
        Example = example;
        SetAction(Run);
    }

    public string Example { get; }

    /// <summary>Runs the command and returns its <see cref="ExitCode"/>.</summary>
    protected abstract int Run(ParseResult parsed);
}
