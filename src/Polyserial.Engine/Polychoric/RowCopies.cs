using System.Runtime.CompilerServices;

namespace Polyserial.Engine.Polychoric;

/// <summary>
/// Counts the tables of a resample or a screened sample by bits: each column is written out once, with every row as
/// often as its frequency says. It remembers the columns of the last weights, and serves one thread.
/// </summary>
internal sealed class RowCopies
{
    // Larger frequencies are quicker to add up than to write out.
    private const int MostCopiesPerRow = 2;

    private static readonly RowWeights Unweighted = new([], AreSampling: false);

    private readonly Dictionary<OrdinalCodes, OrdinalCodes> _columns = new(ReferenceEqualityComparer.Instance);
    private RowWeights? _weights;
    private int[] _rows = [];
    private int _count;

    public CrossTable Count(OrdinalCodes first, OrdinalCodes second, RowWeights weights)
    {
        if (!ReferenceEquals(weights, _weights))
        {
            _weights = weights;
            _columns.Clear();
            _count = weights.Values.Length == 0 || weights.AreSampling ? -1 : ListRows(weights.Values);
        }

        return _count >= 0 && CellCounts.GoByBits(first, second)
            ? CrossTable.Count(Copied(first), Copied(second), Unweighted)
            : CrossTable.Count(first, second, weights);
    }

    /// <summary>Returns how many copies there are, or −1 for too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListRows(double[] frequencies)
    {
        const int Usual = 4;
        double total = frequencies.Sum();
        if (total > Math.Min((double)MostCopiesPerRow * frequencies.Length, Array.MaxLength / 2))
        {
            return -1;
        }

        // The usual few copies are written whether they are wanted or not, which spares a branch on each frequency.
        Span<int> rows = Buffers.Reserve(ref _rows, (int)total + Usual);
        for (int row = 0, next = 0; row < frequencies.Length; next += (int)frequencies[row++])
        {
            rows[next] = rows[next + 1] = rows[next + 2] = rows[next + 3] = row;
            if (frequencies[row] > Usual)
            {
                rows.Slice(next, (int)frequencies[row]).Fill(row);
            }
        }

        return (int)total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private OrdinalCodes Copied(OrdinalCodes codes)
    {
        if (_columns.TryGetValue(codes, out OrdinalCodes? known))
        {
            return known;
        }

        ReadOnlySpan<int> rows = _rows.AsSpan(0, _count);
        byte[] from = codes.Ranks,
            ranks = GC.AllocateUninitializedArray<byte>(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            ranks[i] = from[rows[i]];
        }

        return _columns[codes] = new(codes.Name, codes.Levels, ranks) { LevelNames = codes.LevelNames };
    }
}
