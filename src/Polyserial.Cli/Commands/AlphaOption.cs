using System.CommandLine;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

/// <summary><c>--alpha</c>: a list of values and FROM:TO:STEP ranges.</summary>
internal sealed class AlphaOption(string absence)
    : TextOption(
        "--alpha",
        "A,B|FROM:TO:STEP",
        "From 0 (ML) to 2; larger is more robust and less efficient. " + absence
    )
{
    private const int MostValues = 2001;

    public double[]? Read(ParseResult parsed)
    {
        double[]? alphas = parsed.GetValue(this)?.Split(',').SelectMany(Expand).Take(MostValues + 1).ToArray();
        return alphas?.Length > MostValues
                ? throw new UsageException($"--alpha gives more than {MostValues} values. Use a larger step.")
            : alphas?.Distinct().Count() < alphas?.Length
                ? throw new UsageException(
                    "--alpha holds a value twice. Remove one; commas part values, so write 0.5 with a point."
                )
            : alphas;
    }

    private IEnumerable<double> Expand(string item) =>
        item.Split(':') switch
        {
            [string value] => [Alpha(value)],
            [string from, string to, string step]
                when Alpha(from) <= Alpha(to) && OptionValues.Parse(this, step) is >= 1e-9 and double size => Enumerable
                .Range(0, (int)(((Alpha(to) - Alpha(from)) / size) + 1e-9) + 1)
                .Select(i => Math.Round(Alpha(from) + (i * size), 12)),
            _ => throw new UsageException(
                $"--alpha: '{item}' is no range. Write FROM:TO:STEP with FROM at most TO, as in 0:1:0.05."
            ),
        };

    private double Alpha(string text) =>
        OptionValues.Parse(this, text) is >= 0 and <= Estimator.MaxAlpha and double alpha
            ? alpha + 0.0
            : throw new UsageException(
                $"--alpha must be from 0 to 2, not {text}. Commas part values, so write 0.5 with a point."
            );
}
