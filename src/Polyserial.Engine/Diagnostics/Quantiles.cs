using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Engine.Inference;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// A weighted column in order. Each distinct value stands at the middle of its share, with straight lines between, so
/// rounding leaves no steps in the quantiles (Parzen's mid-distribution).
/// </summary>
internal sealed class Quantiles
{
    // More rows would change no verdict.
    private const int MostRows = 20_000;
    private const int MostRanks = 2048;
    private const double GoldenRatio = 0.6180339887498949;

    // The weight below each value, where all weigh 1 and none repeats.
    private static readonly double[] Ranks = [.. Enumerable.Range(0, MostRanks + 1).Select(i => (double)i)];

    private readonly double[] _values;

    // The weight below each distinct value, and at the end that of all.
    private readonly double[] _below;

    private Quantiles(double[] values, double[] below, int first, int end, double rowsPerWeight)
    {
        _values = values;
        _below = below;
        First = first;
        End = end;
        RowsPerWeight = rowsPerWeight;
    }

    public int Distinct => End - First;

    /// <summary>The number of independent rows that the weights are worth.</summary>
    public double Rows => Weight * RowsPerWeight;

    /// <summary>No value has a larger <see cref="Share"/>.</summary>
    public double LargestShare { get; private init; } = 1;

    private int First { get; }

    private int End { get; }

    private double RowsPerWeight { get; }

    private double Weight => _below[End] - _below[First];

    /// <summary>Leaves out rows that are not finite or have no weight.</summary>
    public static Quantiles Of(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, bool areFrequencies)
    {
        if (weights.IsEmpty && x.Length is > 0 and <= MostRanks && AreFinite(x))
        {
            double[] sorted = x.ToArray();
            BucketSort.Sort(sorted);
            if (!HasTies(sorted))
            {
                return new(sorted, Ranks, 0, sorted.Length, 1) { LargestShare = 1.0 / sorted.Length };
            }

            x = sorted;
        }

        int taken = Math.Min(x.Length, MostRows),
            count = 0;
        double[] values = GC.AllocateUninitializedArray<double>(taken);
        double[] below = GC.AllocateUninitializedArray<double>(taken + 1);
        below[0] = 0;
        Span<double> own = below.AsSpan(1);
        for (int i = 0; i < taken; i++)
        {
            // Multiples of the golden ratio spread evenly, and keep step with no period in the file.
            int row = taken == x.Length ? i : (int)(i * GoldenRatio % 1 * x.Length);
            double weight = weights.IsEmpty ? 1 : weights[row];
            if (double.IsFinite(x[row]) && weight > 0)
            {
                values[count] = x[row];
                own[count++] = weight;
            }
        }

        double? rows = weights.IsEmpty || areFrequencies ? null : EffectiveCount.Of(own[..count]);
        if (weights.IsEmpty)
        {
            BucketSort.Sort(values.AsSpan(0, count));
        }
        else
        {
            values.AsSpan(0, count).Sort(own[..count]);
        }

        int distinct = 0;
        double total = 0;
        double heaviest = 0;
        for (int i = 0; i < count; i++)
        {
            total += own[i];
            distinct += i > 0 && values[i] == values[distinct - 1] ? 0 : 1;
            values[distinct - 1] = values[i];
            below[distinct] = total;
            heaviest = double.MaxNative(heaviest, total - below[distinct - 1]);
        }

        return new(values, below, 0, distinct, rows / total ?? 1) { LargestShare = heaviest / total };
    }

    /// <summary>The distinct value of this rank.</summary>
    public double Value(Index rank) => _values[First + rank.GetOffset(Distinct)];

    /// <summary>The share of the rows that have the distinct value of this rank.</summary>
    public double Share(Index rank)
    {
        int at = First + rank.GetOffset(Distinct);
        return (_below[at + 1] - _below[at]) / Weight;
    }

    public double At(double probability)
    {
        double weight = _below[First] + (probability * Weight);
        int at = Holder(weight);
        at -= weight < Middle(at) ? 1 : 0;
        return at < First ? _values[First]
            : at >= End - 1 ? _values[End - 1]
            : double.Lerp(_values[at], _values[at + 1], (weight - Middle(at)) / (Middle(at + 1) - Middle(at)));
    }

    /// <summary>The ordinary quantile, which is one of the values.</summary>
    public double ValueAt(double probability) => _values[Holder(_below[First] + (probability * Weight))];

    public Quantiles Within(double least, double most)
    {
        int first = First;
        int end = End;
        for (; first < end && _values[first] < least; first++) { }

        for (; end > first && _values[end - 1] > most; end--) { }

        return new(_values, _below, first, end, RowsPerWeight);
    }

    private static bool AreFinite(ReadOnlySpan<double> x)
    {
        // Infinity and NaN have the highest exponent, with either sign.
        const long Infinite = 0x7ff0_0000_0000_0000;
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(x);
        return !bits.ContainsAnyInRange(Infinite, long.MaxValue)
            && !bits.ContainsAnyInRange(Infinite | long.MinValue, -1);
    }

    private static bool HasTies(double[] sorted)
    {
        int i = 0;
        for (; i + Vector<double>.Count < sorted.Length; i += Vector<double>.Count)
        {
            if (Vector.EqualsAny(new Vector<double>(sorted, i), new Vector<double>(sorted, i + 1)))
            {
                return true;
            }
        }

        for (; i + 1 < sorted.Length && sorted[i] != sorted[i + 1]; i++) { }

        return i + 1 < sorted.Length;
    }

    private int Holder(double weight) =>
        _below == Ranks
            ? Math.Min((int)weight, End - 1)
            : First + (_below.AsSpan(First, Distinct).BinarySearch(weight) is var at && at >= 0 ? at : ~at - 1);

    private double Middle(int at) => 0.5 * (_below[at] + _below[at + 1]);
}
