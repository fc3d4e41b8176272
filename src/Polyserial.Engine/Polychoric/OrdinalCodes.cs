using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// An ordinal column as each row's rank among the levels. A missing value has the rank after the last.
/// </summary>
/// <param name="Name">How messages speak of the column.</param>
/// <param name="Levels">The values that occur, in order.</param>
/// <param name="Ranks">Each row's index into them.</param>
internal sealed record OrdinalCodes(string Name, int[] Levels, byte[] Ranks)
{
    /// <summary>A name for each value, by index; or null.</summary>
    public IReadOnlyList<string>? LevelNames { get; init; }

    public LevelBits Bits => field ??= new(Ranks, Levels.Length);

    /// <exception cref="ArgumentException">There are too many levels.</exception>
    public static OrdinalCodes Of(string name, ReadOnlySpan<int> values, int? missing) =>
        OfConsecutive(name, values, missing) ?? OfAny(name, values, missing);

    public string LabelOf(int rank) =>
        LevelNames is { } names && (uint)Levels[rank] < names.Count
            ? names[Levels[rank]]
            : FormattableString.Invariant($"{Levels[rank]}");

    /// <summary>The usual column, on vectors; null unless the values that occur are consecutive integers.</summary>
    private static OrdinalCodes? OfConsecutive(string name, ReadOnlySpan<int> values, int? missing)
    {
        int width = Vector<byte>.Count;
        if (values.Length < width)
        {
            return null;
        }

        // The last block overlaps the one before it. A missing value counts as neither the least nor the most.
        Vector<int> code = new(missing ?? 0), applies = new(missing is null ? 0 : -1);
        Vector<int> least = new(int.MaxValue), most = new(int.MinValue);
        for (int row = 0; row < values.Length; row += Vector<int>.Count)
        {
            var own = new Vector<int>(values[Math.Min(row, values.Length - Vector<int>.Count)..]);
            Vector<int> lacks = Vector.Equals(own, code) & applies;
            least = Vector.Min(least, Vector.ConditionalSelect(lacks, new(int.MaxValue), own));
            most = Vector.Max(most, Vector.ConditionalSelect(lacks, new(int.MinValue), own));
        }

        (int lowest, int highest) = (int.MaxValue, int.MinValue);
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            (lowest, highest) = (Math.Min(lowest, least[lane]), Math.Max(highest, most[lane]));
        }

        if ((long)highest - lowest is < 0 or >= ModelParameters.MaxLevels)
        {
            return null;
        }

        int[] levels = [.. Enumerable.Range(lowest, highest - lowest + 1)];
        byte[] ranks = GC.AllocateUninitializedArray<byte>(values.Length);
        Vector<int> origin = new(lowest), after = new(levels.Length);
        for (int row = 0; row < values.Length; row += width)
        {
            int first = Math.Min(row, values.Length - width);
            ReadOnlySpan<Vector<int>> block = MemoryMarshal.Cast<int, Vector<int>>(values.Slice(first, width));
            Vector<short> low = Vector.Narrow(Rank(block[0]), Rank(block[1]));
            Vector<short> high = Vector.Narrow(Rank(block[2]), Rank(block[3]));
            Vector.AsVectorByte(Vector.Narrow(low, high)).CopyTo(ranks, first);
        }

        return Array.TrueForAll(levels, level => ranks.AsSpan().Contains((byte)(level - lowest)))
            ? new(name, levels, ranks)
            : null;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<int> Rank(Vector<int> own) =>
            Vector.ConditionalSelect(Vector.Equals(own, code) & applies, after, own - origin);
    }

    private static OrdinalCodes OfAny(string name, ReadOnlySpan<int> values, int? missing)
    {
        // Values are numbered as they first appear, and a small cache spares most rows the search.
        var seen = new List<int>();
        byte[] ranks = new byte[values.Length];
        Span<long> cached = stackalloc long[256];
        Span<byte> numbers = stackalloc byte[256];
        cached.Fill(long.MaxValue);
        for (int row = 0; row < values.Length; row++)
        {
            byte slot = (byte)values[row];
            if (cached[slot] != values[row])
            {
                cached[slot] = values[row];
                numbers[slot] = Number(name, seen, values[row], missing);
            }

            ranks[row] = numbers[slot];
        }

        int[] levels = [.. seen];
        Array.Sort(levels);
        numbers[byte.MaxValue] = (byte)levels.Length;
        for (int number = 0; number < levels.Length; number++)
        {
            numbers[number] = (byte)Array.BinarySearch(levels, seen[number]);
        }

        foreach (ref byte rank in ranks.AsSpan())
        {
            rank = numbers[rank];
        }

        return new(name, levels, ranks);
    }

    private static byte Number(string name, List<int> seen, int value, int? missing)
    {
        if (value != missing && !CollectionsMarshal.AsSpan(seen).Contains(value))
        {
            seen.Add(value);
        }

        if (seen.Count > ModelParameters.MaxLevels)
        {
            throw BadArgument.Of(
                $"{name} has more than {ModelParameters.MaxLevels} levels. Merge levels, or treat it as "
                    + $"continuous{Remedy.Aside(Setting.Continuous)}."
            );
        }

        return (byte)seen.IndexOf(value);
    }
}
