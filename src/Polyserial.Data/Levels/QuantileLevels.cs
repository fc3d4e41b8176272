using static System.FormattableString;

namespace Polyserial.Data.Levels;

/// <summary>Numbers cut into levels of about equal size, where a value with many rows is a level of its own.</summary>
/// <param name="Names">Each level's value, or its range.</param>
/// <param name="Codes">Each row's level, or -1.</param>
internal sealed record QuantileLevels(string[] Names, int[] Codes)
{
    private const double CrowdedShare = 0.3;

    // As on a slider, which many push to either end.
    private const double ShareAtBothEnds = 0.2;
    private const int LeastCrowd = 10;
    private const int MostBetween = 5;
    private const int LeastRows = 20;

    /// <summary>Whether so many rows share the least or the greatest value that no normal variable could.</summary>
    /// <param name="extremes">The column's ends.</param>
    /// <param name="hasFewValues">Whether it has so few that any of them may hold a fifth of the rows.</param>
    public static bool HasCrowdedEnd(Extremes extremes, bool hasFewValues = false) =>
        extremes.Least < extremes.Greatest
        && Math.Max(extremes.AtLeast, extremes.AtGreatest) is var most
        && IsCrowd(most, hasFewValues ? extremes with { AtLeast = 0 } : extremes);

    public static QuantileLevels Of(double[] cells)
    {
        double[] sorted = Array.FindAll(cells, cell => !double.IsNaN(cell));
        Array.Sort(sorted);
        var extremes = Extremes.Of(sorted);
        int from = IsCrowd(extremes.AtLeast, extremes) ? extremes.AtLeast : 0;
        int to = sorted.Length - (IsCrowd(extremes.AtGreatest, extremes) ? extremes.AtGreatest : 0);

        // Where each level ends among the sorted values. Tied values stay together.
        List<int> ends = from > 0 ? [from] : [];
        int levels = to - from < LeastRows ? 1 : Math.Clamp((to - from) / LeastRows, 2, MostBetween);
        for (int left = levels; from < to; left = Math.Max(1, left - 1))
        {
            from += Math.Max(1, (to - from) / left);
            while (from < to && sorted[from] == sorted[from - 1])
            {
                from++;
            }

            ends.Add(from);
        }

        ends.AddRange(from < sorted.Length ? [sorted.Length] : []);
        double[] tops = [.. ends.Select(end => sorted[end - 1])];
        int LevelOf(double cell) => Array.BinarySearch(tops, cell) is var place && place < 0 ? ~place : place;
        return new(
            [.. ends.Prepend(0).Zip(tops, (start, top) => NameOf(sorted[start], top))],
            Array.ConvertAll(cells, cell => double.IsNaN(cell) ? -1 : LevelOf(cell))
        );
    }

    /// <summary>The level of a new number, where these are the names of such levels; otherwise null.</summary>
    public static int? LevelAmong(string[] names, double number)
    {
        double[] tops = Array.ConvertAll(names, name => DistinctValue.Parse(name.Split(" to ")[^1]).Number);
        bool areCut =
            !tops.Contains(double.NaN) && Array.Exists(names, name => name.Contains(" to ", StringComparison.Ordinal));

        // A name holds ten digits.
        return areCut ? tops[..^1].Count(top => number - top > 1e-9 * Math.Abs(top)) : null;
    }

    private static bool IsCrowd(int rows, Extremes ends) =>
        rows >= LeastCrowd
        && (rows > CrowdedShare * ends.Count || Math.Min(ends.AtLeast, ends.AtGreatest) > ShareAtBothEnds * ends.Count);

    private static string NameOf(double low, double high) =>
        low == high ? Invariant($"{low + 0.0:g10}") : Invariant($"{low + 0.0:g10} to {high + 0.0:g10}");
}
