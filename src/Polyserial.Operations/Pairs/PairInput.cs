using System.Globalization;
using Polyserial.Data.Levels;

namespace Polyserial.Operations;

/// <summary>A copy of a pair, with the names of y's codes where they are not their own, and Data's warnings.</summary>
internal sealed record PairInput(DataSet Data, string[]? Levels, OrderBasis Order, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Whether it has so few rows and levels that even a hard fit takes only milliseconds.</summary>
    public bool IsSmall =>
        Data.Y.Length <= 10_000
        && (Levels is null ? !Data.Y.Span.ContainsAnyExceptInRange(0, 12) : Levels.Length <= 13);

    /// <summary>Outside a batch, data that the engine cannot take as given is the caller's error.</summary>
    public ShownFit Show(FitResult fit, Transform transform, Func<Phrase, string> word)
    {
        if (fit is { Status: FitStatus.InvalidData, CodedWarnings: [{ Text: var reason }, ..] })
        {
            BadArgument.ThrowIf(reason.Options.Any(), reason);
            throw BadArgument.Of($"{Setting.X} and {Setting.Y} cannot be used. {reason}");
        }

        string[] levels =
            Levels?.Length == fit.Levels.Count
                ? Levels
                : [.. fit.Levels.Select(code => Levels?[code] ?? code.ToString(CultureInfo.InvariantCulture))];
        ShownWarnings warnings = ShownWarnings.Of([.. Warnings, .. fit.CodedWarnings], word);
        return new(fit, transform, levels, warnings) { Order = Order.FieldName() };
    }
}
