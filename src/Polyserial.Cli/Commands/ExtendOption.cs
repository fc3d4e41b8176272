using System.CommandLine;

namespace Polyserial.Cli.Commands;

internal sealed class ExtendOption : Option<bool>
{
    public ExtendOption()
        : base("--extend") => Description = "Add repetitions to a folder that was begun with fewer.";
}
