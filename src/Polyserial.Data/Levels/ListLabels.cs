using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>Multi-select answers in words, such as "Bus, Train" or "1;2".</summary>
internal static class ListLabels
{
    /// <summary>Null unless a label lists numbered choices, or two that also occur alone.</summary>
    public static Refusal? Judge(DistinctValue[] values)
    {
        bool IsList(DistinctValue value) =>
            value.Key.Split([';', '|', ','], StringSplitOptions.TrimEntries) is { Length: > 1 } parts
            && (
                parts.Count(part => Array.Exists(values, other => other.Key == part)) > 1
                || parts.All(part =>
                    part.Contains(' ')
                    && NumberedLabels.IsCoded(DistinctValue.OfLabel(part))
                    && CodedLabel.Of(part) is not null
                )
                || (!value.Key.Contains(',') && parts.All(part => part.Length > 0 && part.All(char.IsAsciiDigit)))
            );

        // ODK and KoboToolbox put spaces between the numbers.
        bool IsSpacedList(DistinctValue value) =>
            value.Key.Contains(' ') && value.Key.Replace(" ", "").All(char.IsAsciiDigit);
        return (Array.Find(values, IsList) ?? Array.Find(values, IsSpacedList)) is { } list
            ? ChoiceLists.Refuse(Labels.Quote(list.Name), ".")
            : null;
    }
}
