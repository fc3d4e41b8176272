using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Polyserial.Engine.Polychoric;

/// <summary>For each level of a column, a bit for each row that has it.</summary>
internal sealed class LevelBits
{
    private const int Word = 64;
    private const int WordsPerBlock = 4;

    private readonly Vector256<byte>[] _bits;
    private readonly long[] _counts;
    private readonly int _blocks;

    // Without missing values, the last level's cells follow from the other column's margin.
    private readonly int _counted;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LevelBits(ReadOnlySpan<byte> ranks, int levels)
    {
        _blocks = (ranks.Length + (WordsPerBlock * Word) - 1) / (WordsPerBlock * Word);
        _bits = new Vector256<byte>[levels * _blocks];
        _counts = new long[levels];
        Span<ulong> words = Words(_bits);
        Span<byte> last = stackalloc byte[Word];
        last.Fill(byte.MaxValue);
        ranks[(ranks.Length / Word * Word)..].CopyTo(last);
        for (int first = 0; first < ranks.Length; first += Word)
        {
            var own = Vector512.Create(first + Word <= ranks.Length ? ranks[first..] : last);
            for (int level = 0; level < levels; level++)
            {
                ulong matches = Vector512.Equals(own, Vector512.Create((byte)level)).ExtractMostSignificantBits();
                words[(level * _blocks * WordsPerBlock) + (first / Word)] = matches;
                _counts[level] += (long)ulong.PopCount(matches);
            }
        }

        _counted = levels > 0 && _counts.Sum() == ranks.Length ? levels - 1 : levels;
    }

    /// <summary>The table of this column's levels, as rows, against another's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Cross(LevelBits other)
    {
        int columns = other._counts.Length;
        double[] cells = new double[_counts.Length * columns];
        Span<long> left = stackalloc long[columns];
        other._counts.CopyTo(left);
        for (int row = 0, cell = 0; row < _counts.Length; row++)
        {
            long leftInRow = _counts[row];
            for (int column = 0; column < left.Length; column++)
            {
                long count =
                    row == _counted ? left[column]
                    : column == other._counted ? leftInRow
                    : CountBoth(Of(row), other.Of(column));
                left[column] -= count;
                leftInRow -= count;
                cells[cell++] = count;
            }
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long CountBoth(Span<Vector256<byte>> one, Span<Vector256<byte>> other)
    {
        if (!Avx2.IsSupported)
        {
            return CountBoth(Words(one), Words(other));
        }

        // A shuffle looks up how many bits each half of a byte has.
        var ones = Vector256.Create(Vector128.Create((byte)0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
        var half = Vector256.Create((byte)15);
        Vector256<long> counts = default;
        other = other[..one.Length];
        for (int i = 0; i < one.Length; i++)
        {
            Vector256<byte> both = one[i] & other[i],
                high = (both.AsUInt16() >>> 4).AsByte(),
                inBytes = Avx2.Shuffle(ones, both & half) + Avx2.Shuffle(ones, high & half);
            counts += Avx2.SumAbsoluteDifferences(inBytes, default).AsInt64();
        }

        return Vector256.Sum(counts);
    }

    private static long CountBoth(ReadOnlySpan<ulong> one, ReadOnlySpan<ulong> other)
    {
        ulong count = 0;
        for (int i = 0; i < one.Length; i++)
        {
            count += ulong.PopCount(one[i] & other[i]);
        }

        return (long)count;
    }

    private static Span<ulong> Words(Span<Vector256<byte>> blocks) =>
        MemoryMarshal.Cast<Vector256<byte>, ulong>(blocks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector256<byte>> Of(int level) => _bits.AsSpan(level * _blocks, _blocks);
}
