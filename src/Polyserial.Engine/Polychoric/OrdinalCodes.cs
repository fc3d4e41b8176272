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
    public static OrdinalCodes Of(string name, ReadOnlySpan<int> values, int? missing)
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

    public string LabelOf(int rank) =>
        LevelNames is { } names && (uint)Levels[rank] < names.Count
            ? names[Levels[rank]]
            : FormattableString.Invariant($"{Levels[rank]}");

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
