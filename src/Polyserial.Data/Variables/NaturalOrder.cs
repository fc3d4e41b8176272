using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>The order of levels that need no <c>--levels</c>.</summary>
internal static class NaturalOrder
{
    private static readonly string[] LowWords = (
        "no n false f low lo lower none never absent fail failed negative off wrong bad poor small short less below "
        + "under before pre control young mild nein non nee falsch"
    ).Split(' ');

    private static readonly string[] HighWords =
        "yes y true high hi higher always often good large more severe ja oui".Split(' ');

    /// <summary>Orders values that come in listing order; null if nothing shows their order.</summary>
    public static DistinctValue[]? Of(DistinctValue[] values) =>
        values.Length < 2 || Array.TrueForAll(values, value => value.IsNumber) ? values
        : NumberedLabels.Order(values) is { } numbered ? numbered
        : values is not [var a, var b] ? null
        : Rank(a.Key, b.Key) <= Rank(b.Key, a.Key) ? [a, b]
        : [b, a];

    /// <summary>A warning where labels seem to hold quantities whose order was not certain.</summary>
    public static InputWarning[] Doubts(string column, DistinctValue[] order)
    {
        bool isDoubtful =
            order.Length > 1
            && !Array.TrueForAll(order, value => value.IsNumber)
            && (
                NumberedLabels.Order(order) is not null
                    ? NumberedLabels.MayMixUnits(order)
                    : Rank(order[0].Key, order[1].Key) == Rank(order[1].Key, order[0].Key)
                        && Array.Exists(order, value => value.Key.Any(char.IsAsciiDigit))
            );
        return isDoubtful
            ?
            [
                new("level_order_uncertain", $"The levels of {Labels.Quote(column)} were put in the order {Labels.List([.. order.Select(value => value.Name)])}. If that is wrong, so is rho: give --levels."),
            ]
            : [];
    }

    private static int Rank(string label, string other)
    {
        bool negatesOther =
            label.EndsWith(other, StringComparison.Ordinal)
            && label[..^other.Length].TrimEnd(' ', '-', '_') is "not" or "non" or "no" or "un" or "in" or "dis";
        return negatesOther || label.StartsWith('<') || LowWords.Contains(label.Split(' ')[0]) ? -1
            : HighWords.Contains(label) ? 1
            : 0;
    }
}
