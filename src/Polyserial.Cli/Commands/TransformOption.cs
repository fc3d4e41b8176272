using System.CommandLine;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

internal sealed class TransformOption
{
    private readonly ChoiceOption<Transform> _option = new(
        "--transform",
        "Transform each continuous column first; rho is then that of the transformed one. Default: none.",
        "none|log|normal-scores"
    );

    public void AddTo(Command command) => command.Add(_option);

    public Transform Read(ParseResult parsed) => _option.Read(parsed) ?? Transform.None;
}
