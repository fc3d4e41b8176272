using System.Text;
using System.Text.Json;
using Polyserial.Cli.Shell;

namespace Polyserial.Cli.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Tool(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    public JsonElement[] Fits => Json.List("fits");

    public static Tool Run(params string[] args) => Pipe("", args);

    public static Tool Pipe(string input, params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, () => false);
        int exitCode = Application.Run(args, terminal);
        return new Tool(exitCode, output.ToString(), error.ToString());
    }
}
