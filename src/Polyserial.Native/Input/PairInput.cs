using System.Globalization;
using Polyserial.Data.Levels;
using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>A copy of a pair, with the names of y's codes where they are not their own, and Data's warnings.</summary>
internal sealed record PairInput(DataSet Data, string[]? Levels, OrderBasis Order, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Whether it has so few rows and levels that even a hard fit takes only milliseconds.</summary>
    public bool IsSmall =>
        Data.Y.Length <= 10_000
        && (Levels is null ? !Data.Y.Span.ContainsAnyExceptInRange(0, 12) : Levels.Length <= 13);

    /// <summary>Whole numbers that are not to be diagnosed have no need of the rules.</summary>
    public static PairInput Read(Arguments arguments, FitChoices choices)
    {
        var pair = HostPair.Of(arguments);
        ValueList[] lists = ValueLists.Read(arguments);
        bool isBare = choices.Options.Diagnose == false && lists.Length == 0 && pair.X.Raw.IsNumeric;
        return isBare && IntegerCodes.Of(pair.Y.Raw) is not null ? pair.AsItIs() : pair.ByTheRules(lists);
    }

    /// <summary>Outside a batch, data that the engine cannot take as given is the caller's error.</summary>
    public ShownFit Show(FitResult fit, Transform transform, Syntax syntax)
    {
        if (fit is { Status: FitStatus.InvalidData, CodedWarnings: [{ Text: var reason }, ..] })
        {
            BadArgument.ThrowIf(reason.Options.Any(), reason);
            throw BadArgument.Of($"{Setting.X} and {Setting.Y} cannot be used. {reason}");
        }

        string[] levels = [.. fit.Levels.Select(code => Levels?[code] ?? code.ToString(CultureInfo.InvariantCulture))];
        ShownWarnings warnings = syntax.Show([.. Warnings, .. fit.CodedWarnings]);
        return new(fit, transform, levels, warnings) { Order = Order.FieldName() };
    }
}
