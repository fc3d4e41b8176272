using Polyserial.Engine;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>The engine's warnings name no option, so this adds the argument, in words that suit R and Python.</summary>
internal static class Advice
{
    // One code can carry different advice, so an argument follows the words that it puts into practice.
    private static readonly (string Words, string Argument)[] Hints =
    [
        ("x to normal scores", "transform = \"normal-scores\""),
        ("take its logarithm", "transform = \"log\""),
        ("the lowest start", "start = \"lowest\""),
        ("Fisher's interval", "interval = \"fisher\""),
        ("Use the sandwich", "se = \"sandwich\""),
        ("Resample cases", "method = \"cases\""),
        ("use maximum likelihood", "estimator = \"ml\""),
        ("compare with maximum likelihood", "estimator = \"ml\""),
        ("Screen with the robust estimator", "estimator = \"robust\""),
        ("creen the rows", "a matrix takes screen = 0.001"),
        ("Take the bootstrap's instead", "a matrix takes resamples = 1000"),
    ];

    public static string Extend(string message) =>
        Hints.Aggregate(CountFromOne(message), (text, hint) =>
            text.Replace(hint.Words, $"{hint.Words} ({hint.Argument})")
        );

    public static Fields WithWarnings(this Fields fields, IReadOnlyList<FitWarning> warnings)
    {
        fields.Add("warnings", warnings.Select(warning => Extend(warning.Message)).ToArray());
        fields.Add("warning_codes", warnings.Select(warning => warning.Code).ToArray());
        return fields;
    }

    /// <summary>The engine gives a row's index in one message, where all others count from 1.</summary>
    private static string CountFromOne(string message) =>
        message.Split(" at index ") is [string before, string rest]
        && rest.Split('.', 2) is [string digits, _]
        && int.TryParse(digits, out int index)
            ? $"{before} in row {index + 1}. Correct it, or mark it missing."
            : message;
}
