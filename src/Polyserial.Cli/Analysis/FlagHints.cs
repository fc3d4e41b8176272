namespace Polyserial.Cli.Analysis;

/// <summary>The library's advice names no flag. This adds the one that follows it.</summary>
internal static class FlagHints
{
    private static readonly (string Advice, string Flag)[] Hints =
    [
        ("x to normal scores", "--transform normal-scores"),
        ("take its logarithm", "--transform log"),
        ("the lowest start", "--start lowest"),
        ("Fisher's interval", "--interval fisher"),
        ("Use the sandwich", "--se sandwich"),
        ("the rows' weights", "--weights-out weights.csv"),
        ("the polychoric correlation", "polyserial matrix"),
    ];

    public static string Add(string message) =>
        Hints.Aggregate(message, (text, hint) => text.Replace(hint.Advice, $"{hint.Advice} ({hint.Flag})"));
}
