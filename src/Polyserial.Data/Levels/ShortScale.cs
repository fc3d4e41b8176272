namespace Polyserial.Data.Levels;

/// <summary>Finds the numbers that lie apart from a scale of evenly spaced ones.</summary>
internal static class ShortScale
{
    private const double Slack = 1.05;
    private const int Frequent = 5;

    /// <param name="numbers">Distinct and ascending.</param>
    /// <param name="countOf">How many rows have the number at an index.</param>
    public static List<double> Apart(double[] numbers, Func<int, int> countOf)
    {
        if (numbers[^1] - numbers[0] == numbers.Length - 1 && Array.TrueForAll(numbers, double.IsInteger))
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
        )
        {
            start++;
        }

        // One level may be missing from the scale, below a rare last one or below several more.
        bool Continues(int next, double gap, int beyond) =>
            gap <= step * Slack
            || (
                gap <= 2 * step * Slack
                && (numbers[next] >= 0 || (numbers.Contains(0) && numbers.Contains(-numbers[next])))
                && (numbers[next] is not (7 or 8 or 9) || numbers.Contains(10))
                && (countOf(next) < Frequent || (beyond >= 0 && beyond < gaps.Length && gaps[beyond] <= step * Slack))
            );

        (int first, int last) = (start, start);
        while (last < gaps.Length && Continues(last + 1, gaps[last], last + 1))
        {
            last++;
        }

        while (first > 0 && Continues(first - 1, gaps[first - 1], first - 2))
        {
            first--;
        }

        // Where most values lie apart, as in 0, 1, 5, 10, 20, the steps simply differ.
        List<double> apart = [.. numbers[..first], .. numbers[(last + 1)..]];
        return 2 * apart.Count < numbers.Length ? apart : apart.FindAll(IsTypical);
    }

    private static bool IsTypical(double code) =>
        code is < 0 or 7 or 8 or 9 || (code > 60 && code % 5 > 0 && code % 100 > 60);
}
