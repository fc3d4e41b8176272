namespace Polyserial.Data.Levels;

/// <summary>The stretch of some scale that a label covers, or within which it lies.</summary>
internal readonly record struct LevelSpan(double Low, double High)
{
    /// <summary>The values by their spans; null where one has none, or two cannot be told apart.</summary>
    public static DistinctValue[]? Order(DistinctValue[] values, LevelSpan?[] spans, bool mayTouch)
    {
        if (Array.Exists(spans, span => span is not { } known || !(known.Low <= known.High)))
        {
            return null;
        }

        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(i => (spans[i]!.Value.Low, spans[i]!.Value.High))];
        for (int i = 1; i < order.Length; i++)
        {
            (LevelSpan lower, LevelSpan upper) = (spans[order[i - 1]]!.Value, spans[order[i]]!.Value);
            if (lower == upper || lower.High > upper.Low || (lower.High == upper.Low && !mayTouch))
            {
                return null;
            }
        }

        return Array.ConvertAll(order, i => values[i]);
    }
}
