using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>
/// Finds codes for "missing" at either end of many numbers. What looks like a code is peeled off each end, which
/// leaves the body of the data. Then, nearest first, each such value either stands apart from the body or joins it.
/// </summary>
internal static class OuterCodes
{
    private const int MostCodes = 8;
    private const int Repeated = 3;
    private const int Top = 1;
    private const int Bottom = -1;

    /// <param name="values">A column's cells, or a scale's distinct levels.</param>
    /// <param name="isScale">Whether they are levels.</param>
    public static List<double> Among(double[] values, bool isScale = false)
    {
        var peeled = new List<Tally>();
        var core = new Body(Peel(values, Bottom, peeled), Peel(values, Top, peeled));
        if (!(core.Width > 0))
        {
            return isScale ? WithoutBody(values) : [];
        }

        var codes = new List<double>();
        Body body = core;
        foreach ((double value, int count) in peeled.OrderBy(tally => Math.Abs(tally.Value - core.Middle)))
        {
            // A rare 98 must not bridge the gap to a common 99.
            int rows = count + (value is 97 or 98 ? peeled.Find(other => other.Value == 99).Count : 0);
            bool isFar = value - body.High > core.Width / 2 || body.Low - value > core.FarBelow;
            if (isFar || (rows >= Repeated && IsOddRepeat(value, values, core, body)))
            {
                codes.Add(value);
            }
            else
            {
                body = new(Math.Min(body.Low, value), Math.Max(body.High, value));
            }
        }

        codes.AddRange(!isScale && IsStranded(values, body.High, body.Low) ? [body.High] : []);
        codes.AddRange(!isScale && IsStranded(values, body.Low, body.High) ? [body.Low] : []);
        return codes;
    }

    /// <summary>Whether <see cref="Among"/> is sure to find none in a column with these ends.</summary>
    public static bool AreRuledOut(Extremes ends) =>
        Math.Max(ends.AtLeast, ends.AtGreatest) < Repeated
        && !LooksLikeCode(ends.Least)
        && !LooksLikeCode(ends.Greatest);

    /// <summary>With no scale to lie apart from, only the plainest codes count.</summary>
    private static List<double> WithoutBody(double[] levels) =>
        levels is [0 or 1, 7 or 8 or 9]
            ? [levels[1]]
            : [.. levels.Where(value => Math.Abs(value) > 90 && LooksLikeCode(value))];

    /// <summary>Whether a value that is near the body, but which several rows share, is still no measurement.</summary>
    private static bool IsOddRepeat(double value, double[] values, Body core, Body body)
    {
        bool isWhole = double.IsInteger(value);
        bool isLong = Digits(value).Length > (isWhole ? 2 : 3);
        bool isOnlyNegative = value < 0 && core is { Low: >= 0, High: >= 100 };
        double distance = Math.Max(value - body.High, body.Low - value);
        bool isDetached = distance > body.Width / 10 && distance > 3 * Spacing(values, body);

        // Where a quarter of the prices end in .99, so may 99.99.
        bool EndsAlike(double other) => other != value && Math.Abs(other - value - Math.Round(other - value)) < 1e-9;
        return (isLong || isOnlyNegative || isDetached) && (isWhole || 4 * values.Count(EndsAlike) < values.Length);
    }

    /// <summary>Whether several rows share an end, such as -100 or 9000, that is far from a spread of others.</summary>
    private static bool IsStranded(double[] values, double end, double otherEnd)
    {
        if (values.Count(end) < Repeated)
        {
            return false;
        }

        double next = NextInward(values, end > otherEnd ? Top : Bottom, end).Value;
        var rest = new Body(Math.Min(next, otherEnd), Math.Max(next, otherEnd));
        return Math.Abs(end - next) > rest.Width && Spacing(values, rest) < rest.Width / 8;
    }

    /// <summary>The mean step between the body's distinct values, or more where they are many.</summary>
    private static double Spacing(double[] values, Body body) =>
        body.Width / (values.Where(value => value >= body.Low && value <= body.High).Distinct().Take(100).Count() - 1);

    /// <summary>Collects what looks like codes from one end, and returns the outermost value that does not.</summary>
    private static double Peel(double[] values, int side, List<Tally> peeled)
    {
        Tally end = NextInward(values, side, side * double.PositiveInfinity);
        for (int count = 0; count < MostCodes && end.Count > 0 && LooksLikeCode(end.Value); count++)
        {
            peeled.Add(end);
            end = NextInward(values, side, end.Value);
        }

        return end.Value;
    }

    /// <summary>The outermost value on one side that lies inside the bound. Its count is 0 where none does.</summary>
    private static Tally NextInward(double[] values, int side, double bound)
    {
        double outermost = double.NegativeInfinity;
        int count = 0;
        foreach (double value in values)
        {
            double outward = side * value;
            if (outward >= outermost && outward < side * bound)
            {
                count = outward == outermost ? count + 1 : 1;
                outermost = outward;
            }
        }

        return new(side * outermost, count);
    }

    private static bool LooksLikeCode(double value)
    {
        string digits = Digits(value);
        bool isWhole = double.IsInteger(value);
        bool IsMostly(char digit) =>
            digits.Count(digit) >= digits.Length - 1 && (digits[0] == digit || (digits.Length > 3 && isWhole));
        return Math.Abs(value) >= 1
            && digits switch
            {
                // -1 to -9, and 7 to 9.
                [var only] => value < 0 || only >= '7',
                // 55, 66, 77, 88, and 94 to 99.
                [var tens, var ones] => isWhole && ((tens == ones && tens >= '5') || (tens == '9' && ones >= '4')),
                // 111 and 888.8; 995 and 98888; 99900.
                _ => digits.Count(digits[0]) == digits.Length
                    || "789".Any(IsMostly)
                    || (digits is ['9', '9', '9', ..] && digits.Trim('9', '0').Length < 2),
            };
    }

    private static string Digits(double value) => NumberText.Format(Math.Abs(value)).Replace(".", "");

    private readonly record struct Tally(double Value, int Count);

    private readonly record struct Body(double Low, double High)
    {
        public double Width => High - Low;

        public double Middle => (Low + High) / 2;

        /// <summary>Half the width; but where nothing else is negative, -7 is far however wide the body is.</summary>
        public double FarBelow => Low >= 0 ? Math.Min(Width / 2, Low + 6) : Width / 2;
    }
}
