using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Polyserial.Engine.Polychoric;

/// <summary>For each level of a column, a bit for each row that has it.</summary>
internal sealed class LevelBits
{
    private const int Word = 64;

    private readonly Block[] _bits;
    private readonly long[] _counts;
    private readonly int _blocks;

    // Without missing values, the last level's cells follow from the other column's margin.
    private readonly int _counted;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LevelBits(ReadOnlySpan<byte> ranks, int levels)
    {
        _blocks = (ranks.Length + (Block.Words * Word) - 1) / (Block.Words * Word);
        _bits = new Block[levels * _blocks];
        _counts = new long[levels];
        Span<ulong> words = MemoryMarshal.Cast<Block, ulong>(_bits.AsSpan());
        Span<byte> last = stackalloc byte[Word];
        last.Fill(byte.MaxValue);
        ranks[(ranks.Length / Word * Word)..].CopyTo(last);
        for (int first = 0; first < ranks.Length; first += Word)
        {
            var own = Vector512.Create(first + Word <= ranks.Length ? ranks[first..] : last);
            for (int level = 0; level < levels; level++)
            {
                ulong matches = Vector512.Equals(own, Vector512.Create((byte)level)).ExtractMostSignificantBits();
                words[(level * _blocks * Block.Words) + (first / Word)] = matches;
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
    private static long CountBoth(ReadOnlySpan<Block> one, ReadOnlySpan<Block> other)
    {
        ulong count = 0;
        other = other[..one.Length];
        for (int i = 0; i < one.Length; i++)
        {
            ref readonly Block a = ref one[i],
                b = ref other[i];
            count += ulong.PopCount(a[0] & b[0]) + ulong.PopCount(a[1] & b[1]);
            count += ulong.PopCount(a[2] & b[2]) + ulong.PopCount(a[3] & b[3]);
        }

        return (long)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Block> Of(int level) => _bits.AsSpan(level * _blocks, _blocks);

    [InlineArray(Words)]
    private struct Block
    {
        public const int Words = 4;

        private ulong _word;
    }
}
