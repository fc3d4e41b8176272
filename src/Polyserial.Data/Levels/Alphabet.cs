namespace Polyserial.Data.Levels;

/// <summary>Programs sort labels where nobody gave an order, so an alphabetical one says little.</summary>
internal static class Alphabet
{
    private const int LongestSerial = 3;

    /// <summary>Whether some locale may have sorted these.</summary>
    public static bool Sorts(params string[] names)
    {
        string[] plain = Array.ConvertAll(names, name => string.Concat(Labels.Fold(name).Select(Accents.Strip)));

        // Locales put punctuation first, or pass over it.
        return AreSorted(names)
            || AreSorted(plain)
            || AreSorted(plain.Select(name => string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? c : ' '))))
            || AreSorted(plain.Select(name => string.Concat(name.Where(char.IsLetterOrDigit))));
    }

    /// <summary>Whether they are sorted, and are words: "A", "B", "C" and "Stage I", "Stage II" are meant so.</summary>
    public static bool AloneOrders(DistinctValue[] levels)
    {
        int shared = levels.Min(level => level.Words.AsSpan().CommonPrefixLength(levels[0].Words));
        return !levels.Any(level => level.IsBare || char.IsAsciiDigit(level.Words.FirstOrDefault()))
            && levels.Any(level => level.Words.Length - shared > LongestSerial)
            && Sorts(Array.ConvertAll(levels, Uncoded));
    }

    private static string Uncoded(DistinctValue level) =>
        level.Words == Labels.Fold(level.Name) ? level.Name : level.Words;

    private static bool AreSorted(IEnumerable<string> names) =>
        names.Zip(names.Skip(1)).All(pair => string.CompareOrdinal(pair.First, pair.Second) <= 0);
}
