namespace Polyserial.Bench;

/// <summary>
/// Two rivals, timed in turn. The ratio is the median of the rounds' ratios, so a machine whose speed drifts does not
/// tilt it.
/// </summary>
internal sealed record Timing(double First, double Second, double Ratio)
{
    public static Timing InTurn(int rounds, Func<double> first, Func<double> second)
    {
        (double First, double Second)[] times = [.. Enumerable.Range(0, rounds).Select(_ => (first(), second()))];
        return new(
            times.Select(round => round.First).Median(),
            times.Select(round => round.Second).Median(),
            times.Select(round => round.First / round.Second).Median()
        );
    }

    public void Print(string name, string unit) =>
        Markdown.Row(name, $"{First:G3} {unit}", $"{Second:G3} {unit}", $"{Ratio:F2}");
}
