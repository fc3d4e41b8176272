using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>One distinct value of a column.</summary>
/// <param name="Name">How it is shown.</param>
/// <param name="Key">The same for all its spellings.</param>
/// <param name="Number">Its value, or NaN for a label.</param>
internal sealed record DistinctValue(string Name, string Key, double Number)
{
    public bool IsNumber => !double.IsNaN(Number);

    public static DistinctValue OfNumber(double number) =>
        new(NumberText.Format(number), NumberText.Format(number), number);

    public static DistinctValue OfLabel(string label) => new(label, Labels.Fold(label), double.NaN);

    /// <summary>A level as the user typed it in an option.</summary>
    public static DistinctValue Parse(string text) =>
        Amounts.Parse(text, out double number, out _) == NumberShape.NotANumber ? OfLabel(text) : OfNumber(number);

    /// <summary>Ascending numbers, then labels by their characters: an order for lists, not for levels.</summary>
    public static int CompareForListing(DistinctValue a, DistinctValue b) =>
        a.IsNumber != b.IsNumber ? (a.IsNumber ? -1 : 1)
        : a.IsNumber ? a.Number.CompareTo(b.Number)
        : string.CompareOrdinal(a.Key, b.Key);
}
