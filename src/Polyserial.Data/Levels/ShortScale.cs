namespace Polyserial.Data.Levels;

/// <summary>Finds the numbers that lie apart from a scale of evenly spaced ones.</summary>
internal static class ShortScale
{
    public const int Longest = 20;

    private const double Slack = 1.05;

    /// <param name="numbers">Distinct and ascending.</param>
    public static List<double> Apart(double[] numbers)
    {
        if (
            numbers[^1] - numbers[0] == numbers.Length - 1
            && !IsLopsided(numbers[0], numbers[^1])
            && Array.TrueForAll(numbers, double.IsInteger)
        )
        {
            return [];
        }

        // A scale such as -3 to 3 may have no middle.
        if (numbers.Length < 3 || (numbers.Length > 4 && numbers.SequenceEqual(numbers.Reverse().Select(n => -n))))
        {
            return [];
        }

        // Codes may outnumber the levels, and hold more rows. But it is the scale that starts near 0.
        double[] gaps = [.. numbers.Zip(numbers.Skip(1), (low, high) => high - low)];
        int start = Math.Clamp(numbers.Count(number => number < 0), 0, gaps.Length - 1);
        double step = Math.Min(gaps[start], gaps.Order().ElementAt((gaps.Length - 1) / 2));
        if (
            gaps[start] > 2 * step * Slack
            && start + 1 < gaps.Length
            && gaps[start + 1] <= step * Slack
            && !IsTypical(numbers[start + 1])
            && !numbers.Contains(10)
        )
        {
            start++;
        }

        // A level may be unused, or the steps may double. But nothing is skipped to reach a customary code.
        bool reachesTen = Array.Exists(numbers, number => number is >= 10 and <= Longest);
        bool Continues(double next, double gap)
        {
            bool isCustomary = next is 7 or 8 or 9
                ? !reachesTen
                : next < 0 && !(numbers.Contains(0) && numbers.Contains(-next));
            bool isNear = gap <= (isCustomary ? 1 : 2) * step * Slack;
            step = isNear ? Math.Max(step, gap) : step;
            return isNear;
        }

        int first = start;
        int last = start;
        while (last < gaps.Length && Continues(numbers[last + 1], gaps[last]))
        {
            last++;
        }

        while (first > 0 && Continues(numbers[first - 1], gaps[first - 1]))
        {
            first--;
        }

        first = IsLopsided(numbers[first], numbers[last]) ? start : first;

        // Where most values lie apart, as in 0, 1, 5, 10, 20, the steps simply differ.
        List<double> apart = [.. numbers[..first], .. numbers[(last + 1)..]];
        return 2 * apart.Count < numbers.Length
            ? apart
            : apart.FindAll(code =>
                IsTypical(code) && (code < 0 || (code < 10 ? !reachesTen : code > 2 * numbers[last]))
            );
    }

    public static bool IsTypical(double code) =>
        code is < 0 or 7 or 8 or 9 || (code > 60 && code % 5 > 0 && code % 100 > 60);

    /// <summary>No scale runs from -1 to 5, or from -2 to 10.</summary>
    public static bool IsLopsided(double low, double high) => low < 0 && high >= -5 * low;
}
