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
    ];

    public static string Extend(string message) =>
        Hints.Aggregate(message, (text, hint) => text.Replace(hint.Words, $"{hint.Words} ({hint.Argument})"));

    public static Fields WithWarnings(this Fields fields, IReadOnlyList<FitWarning> warnings)
    {
        fields.Add("warnings", warnings.Select(warning => Extend(warning.Message)).ToArray());
        fields.Add("warning_codes", warnings.Select(warning => warning.Code).ToArray());
        return fields;
    }
}
