namespace Polyserial.Data.Levels;

/// <summary>The stretch of some scale that a label covers, or within which it lies.</summary>
internal sealed record LevelSpan(double Low, double High)
{
    /// <summary>The values by their spans; null where one has none, or two cannot be told apart.</summary>
    public static DistinctValue[]? Order(DistinctValue[] values, LevelSpan?[] spans, bool mayTouch)
    {
        LevelSpan[] sorted = [.. spans.OfType<LevelSpan>().Where(span => span.Low <= span.High)];
        if (sorted.Length < values.Length)
        {
            return null;
        }

        Array.Sort(sorted, (one, other) =>
            one.Low == other.Low ? one.High.CompareTo(other.High) : one.Low.CompareTo(other.Low)
        );
        for (int i = 1; i < sorted.Length; i++)
        {
            LevelSpan lower = sorted[i - 1];
            LevelSpan upper = sorted[i];
            if (lower == upper || lower.High > upper.Low || (lower.High == upper.Low && !mayTouch))
            {
                return null;
            }
        }

        return Array.ConvertAll(sorted, span => values[Array.IndexOf(spans, span)]);
    }
}
