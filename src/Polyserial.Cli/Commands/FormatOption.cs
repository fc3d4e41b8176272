using System.CommandLine;
using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Commands;

/// <summary><c>--format</c>, which every command takes.</summary>
internal sealed class FormatOption
{
    private readonly ChoiceOption<OutputFormat> _format = new(
        "--format",
        "How to print the results. Default: text.",
        "text|json|csv"
    );

    public void AddTo(Command command) => command.Add(_format);

    public OutputFormat Read(ParseResult parsed) => _format.Read(parsed) ?? OutputFormat.Text;
}
