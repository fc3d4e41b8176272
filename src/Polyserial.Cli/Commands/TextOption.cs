using System.CommandLine;

namespace Polyserial.Cli.Commands;

/// <summary>An option with one value, which its command parses so that errors can name the fix.</summary>
internal class TextOption : Option<string>
{
    public TextOption(string name, string helpName, string description)
        : base(name)
    {
        HelpName = helpName;
        Description = description;
    }
}
