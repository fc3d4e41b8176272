using System.Runtime.InteropServices;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>
/// Finds the numbers that are certainly codes for "no answer". Each is a customary one, lies at an end, and stands
/// apart in a way that the thin tail of a count or a measurement does not. What falls short of that is only warned of.
/// </summary>
internal sealed class CertainCodes
{
    private const int Repeated = 3;

    /// <summary>Where so many rows are expected, finding none has a chance of e^−5.</summary>
    private const int WellUsed = 5;

    private const int ManyValues = 20;

    /// <summary>The GSS counts its codes up from here. Alone it is a value, such as a total loss.</summary>
    private const double FirstOfARun = -100;

    // Distinct and ascending, and the rows of each.
    private readonly double[] _numbers;
    private readonly int[] _counts;

    private CertainCodes(double[] cells)
    {
        Dictionary<double, int> tally = [];
        foreach (double cell in cells)
        {
            if (double.IsFinite(cell))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(tally, cell + 0.0, out _)++;
            }
        }

        _numbers = [.. tally.Keys];
        _counts = [.. tally.Values];
        Array.Sort(_numbers, _counts);
    }

    public static bool AreRuledOut(Extremes ends) =>
        ends.Least != FirstOfARun && !IsCustomary(ends.Least) && !IsCustomary(ends.Greatest);

    /// <summary>The codes among these cells, of which NaN is none.</summary>
    public static double[] Among(double[] cells)
    {
        if (AreRuledOut(Extremes.Of(cells)))
        {
            return [];
        }

        var column = new CertainCodes(cells);
        int end = column.EndOfBody();
        return [.. column._numbers[..column.StartOfBody(end)], .. column._numbers[end..]];
    }

    /// <summary>−1 to −9, 7 to 9, and either sign of 66, 77, 88, 94 to 99, 777, 9998, 999.9 and their like.</summary>
    private static bool IsCustomary(double value)
    {
        double size = Math.Abs(value);
        if (size < 10)
        {
            return double.IsInteger(value) && value is < 0 or >= 7;
        }

        // The first test spares most measurements their spelling.
        if (!(size is >= 66 and < 1e15) || (!double.IsInteger(value) && (long)size % 100 != 99))
        {
            return false;
        }

        ReadOnlySpan<char> digits = NumberText.Format(size).Replace(".", "");
        return (digits[0] >= '6' && !digits.ContainsAnyExcept(digits[0]))
            || (digits.Length > 4 && !digits.ContainsAnyExceptInRange('7', '9'))
            || (double.IsInteger(value) && digits[^1] >= '4' && !digits[..^1].ContainsAnyExcept('9'));
    }

    /// <summary>The index of the first code above the data, or the length where there is none.</summary>
    private int EndOfBody()
    {
        int first = Array.FindLastIndex(_numbers, number => number < 0 || !IsCustomary(number)) + 1;

        // The ESS has 6 for "not applicable" and 55 for "other". Only the codes that follow them show that.
        bool followsSix = _numbers.Contains(8) && (first == 3 || _numbers.Contains(7) || _numbers.Contains(9));
        bool hasLesserCode =
            first > 0
            && first < _numbers.Length
            && (_numbers[first - 1] is 55 or 555 or 5555 || (_numbers[first - 1] == 6 && followsSix));
        first -= hasLesserCode ? 1 : 0;
        for (int code = Math.Max(1, first); code < _numbers.Length; code++)
        {
            if (_numbers[code - 1] >= 1 && (_numbers[code] < 10 ? IsAboveAScale(code) : IsAboveTheData(code)))
            {
                return code;
            }
        }

        return _numbers.Length;
    }

    /// <summary>7, 8 or 9 after a gap, above a scale that has none and is well used up to its end.</summary>
    private bool IsAboveAScale(int code)
    {
        double[] scale = Array.FindAll(_numbers[..code], number => number >= 0);
        double top = scale[^1];
        double gap = _numbers[code] - top - 1;
        bool isScale = scale is [0 or 1, _, ..] && scale.All(double.IsInteger) && top - scale[0] == scale.Length - 1;

        // A lone 7 may be every day of the week.
        bool mayBeDays = _numbers[code] == 7 && top > 2 && !_numbers.Contains(8) && !_numbers.Contains(9);
        double rowsAmiss = ExpectedBeyond(code - 1, -1) + (_counts[code..].Sum() * gap / 2);

        // Counts start at 0, and it is they that have thin tails.
        return isScale && gap > 0 && !mayBeDays && rowsAmiss > (scale[0] == 0 || gap == 1 ? 2 : 1) * WellUsed;
    }

    private bool IsAboveTheData(int code)
    {
        double value = _numbers[code];
        double top = _numbers[code - 1];
        int rows = _counts[code..].Sum();

        // Where prices end in 9, so may one of 999.
        double[] large = Array.FindAll(_numbers[..code], number => number > 10);
        if (large.Length > 1 && 2 * large.Count(number => NumberText.Format(number).EndsWith('9')) > large.Length)
        {
            return false;
        }

        bool endsSharply = top <= ManyValues && ExpectedBeyond(code - 1, -1) >= Repeated;
        bool isFar = value > (value < 100 ? 2 : 1.5) * top && (rows >= Repeated || endsSharply);
        bool isUnmistakable = value > 990 && value > 3 * top && (rows > 1 || NumberText.Format(value)[0] == '9');

        // As 99 after ages that go on year by year up to 85.
        bool isSpike =
            code >= ManyValues
            && _counts[code..].Max() >= WellUsed
            && value - top > Math.Max(2 * (top - _numbers[code - 5]), top / 10);
        return isFar || isUnmistakable || isSpike;
    }

    /// <summary>The index of the first value that is no negative code.</summary>
    private int StartOfBody(int end)
    {
        int first = _numbers is [FirstOfARun, -99 or -98 or -97, ..] ? 1 : 0;
        int codes = first + _numbers.Skip(first).TakeWhile(number => number < 0 && IsCustomary(number)).Count();
        if (codes == _numbers.Length)
        {
            return codes <= Repeated && _numbers[^1] <= -7 ? codes : 0;
        }

        // -9, 0 and 9 are a scale.
        int start = _numbers.Length <= 3 && _numbers[0] == -_numbers[^1] ? 0 : codes;
        while (start > 0 && !(_numbers[start - 1] <= -7 ? IsFarBelow(start) : IsJustBelow(start, end)))
        {
            start--;
        }

        return start;
    }

    private bool IsFarBelow(int start)
    {
        double value = _numbers[start - 1];
        double low = _numbers[start];
        bool isUnmistakable = value <= -97 && value < 5 * low;
        bool endsSharply = ExpectedBeyond(start, 1) >= (low < 0 ? 3 : 1) * WellUsed;
        return value < 2 * low && (isUnmistakable || endsSharply || _counts[..start].Max() >= Repeated);
    }

    /// <summary>−1 to −6 are levels too, of scales such as −2 to 2 and of differences.</summary>
    private bool IsJustBelow(int start, int end)
    {
        double[] near = Array.FindAll(_numbers[..start], number => number > -7);
        double depth = -near[0];
        double low = _numbers[start];
        double top = _numbers[Math.Max(start, end - 1)];
        int rows = _counts[..start].Max();
        bool hasFarCode = near.Length < start && _counts[..(start - near.Length)].Max() >= Repeated;
        if (low < 0)
        {
            return false;
        }

        if (end - start >= ManyValues && (low >= WellUsed || _numbers[start + 2] - low > 10 || !double.IsInteger(top)))
        {
            // Nothing else is negative, nor are the small whole numbers there that would make these their neighbours.
            return rows >= (low >= WellUsed ? Repeated : WellUsed);
        }

        bool isLopsided = top >= depth + 3 || (hasFarCode && (top != depth || near.Length < depth));
        isLopsided |= low == 1 && Math.Max(top, depth) > 3 && (top != depth || near.Length < depth);
        bool stepsByOne = start + 1 == end || (start + 1 < end && _numbers[start + 1] - low == 1);
        double gap = low - near[^1] - 1;

        // With so many rows on its two sides, a gap is no accident.
        double leastRows = low == 1 && top <= 7 ? (gap > 1 ? 2 : 3) * WellUsed : 4 * WellUsed;
        bool hasGap = gap > 0 && _counts[start] + rows >= leastRows;

        // As the SOEP's −5, −2 and −1 below 0 to 10: a scale would not skip values between well-used ones.
        bool skipsValues = near.Length < depth && _counts[start - near.Length] >= (hasFarCode ? 1 : 2) * WellUsed;
        return hasGap
            ? (isLopsided || gap >= 3) && (stepsByOne || hasFarCode) && (low > 0 || rows >= Repeated)
            : (skipsValues && top >= depth + 3 && top - low == end - start - 1)
                || (hasFarCode && depth <= 2 && (low > 0 ? isLopsided : top >= 4 * depth));
    }

    /// <summary>How many rows the next value beyond an end would have, if the values thinned out as they do.</summary>
    private double ExpectedBeyond(int end, int inward)
    {
        int inner = Math.Clamp(end + inward, 0, _counts.Length - 1);
        return Math.Min(_counts[inner], (double)_counts[end] * _counts[end] / _counts[inner]);
    }
}
