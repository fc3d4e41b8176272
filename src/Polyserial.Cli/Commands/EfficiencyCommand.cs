using System.CommandLine;
using Polyserial.Cli.Formatting;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

internal sealed class EfficiencyCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly TextOption _rho = new("--rho", "RHO", "The true correlation. Default: 0.5.");
    private readonly TextOption _thresholds = new(
        "--thresholds",
        "T1,T2,...",
        "The true thresholds. Default: -1.5,-0.5,0.5,1.5."
    );
    private readonly AlphaOption _alpha = new("Default: 0,0.1,0.25,0.5,0.75,1.");
    private readonly TextOption _target = new("--target", "E[,E]", "Find the alpha that has this efficiency.");
    private readonly FormatOption _format = new();

    public EfficiencyCommand(Terminal terminal)
        : base(
            "efficiency",
            "Show what each alpha costs against ML on clean data, or find the alpha for a wanted efficiency.",
            "polyserial efficiency --rho 0.5 --thresholds=-1.5,-0.5,0.5,1.5 --target 0.95"
        )
    {
        _terminal = terminal;
        foreach (Option option in (Option[])[_rho, _thresholds, _alpha, _target])
        {
            Add(option);
        }

        _format.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        double[]? alphas = _alpha.Read(parsed);
        double[]? targets = parsed.GetNumbers(_target);
        if (alphas is not null && targets is not null)
        {
            throw new UsageException("--target finds alpha. Give either it or --alpha.");
        }

        (double Alpha, double Efficiency)[] rows = UsageException.ForBadArguments("efficiency", () =>
        {
            var truth = new ModelParameters(
                parsed.GetNumber(_rho) ?? 0.5,
                0,
                1,
                parsed.GetNumbers(_thresholds) ?? [-1.5, -0.5, 0.5, 1.5]
            );
            return (
                targets?.Select(target => Efficiency.AlphaFor(truth, target)) ?? alphas ?? [0, 0.1, 0.25, 0.5, 0.75, 1]
            )
                .Select(alpha => (alpha, Efficiency.At(truth, alpha)))
                .ToArray();
        });
        RecordOutput.Write(
            _terminal.Out,
            _format.Read(parsed),
            "efficiencies",
            [new("alpha", row => row.Alpha), new("efficiency", row => row.Efficiency)],
            rows
        );
        return ExitCode.Done;
    }
}
