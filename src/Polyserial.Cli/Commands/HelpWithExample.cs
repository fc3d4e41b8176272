using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Polyserial.Cli.Commands;

/// <summary>The usual help, and then the command's example.</summary>
internal sealed class HelpWithExample(string rootExample) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = new HelpAction { MaxWidth = 120 }.Invoke(parseResult);
        string example = (parseResult.CommandResult.Command as ExampleCommand)?.Example ?? rootExample;
        parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {example}");
        return exitCode;
    }
}
