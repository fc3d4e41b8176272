using System.Runtime.CompilerServices;

namespace Polyserial.Data.Tables;

/// <summary>
/// A growing list of cells. Most survey columns hold small whole numbers or a few labels, so cells take one byte each
/// until the first that needs eight.
/// </summary>
internal sealed class CellStore
{
    private const int LargestSmall = 100;
    private const int MissingByte = (2 * LargestSmall) + 1;
    private const int FirstLabelByte = MissingByte + 1;

    private static readonly double[] CellOfByte =
    [
        .. Enumerable.Range(0, MissingByte).Select(code => (double)(code - LargestSmall)),
        double.NaN,
        .. Enumerable.Range(0, 256 - FirstLabelByte).Select(Column.LabelCell),
    ];

    private readonly Chunks<byte> _small = new();
    private readonly Chunks<double> _wide = new();

    public int Count => _small.Count + _wide.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double cell)
    {
        if (_wide.Count == 0 && ByteOf(cell) is >= 0 and <= byte.MaxValue and int code)
        {
            _small.Add((byte)code);
        }
        else
        {
            _wide.Add(cell);
        }
    }

    /// <summary>A copy of the first <paramref name="count"/> cells.</summary>
    public double[] ToArray(int count)
    {
        double[] cells = GC.AllocateUninitializedArray<double>(count);
        byte[] codes = new byte[Math.Min(count, _small.Count)];
        _small.CopyTo(codes);
        for (int row = 0; row < codes.Length; row++)
        {
            cells[row] = CellOfByte[codes[row]];
        }

        _wide.CopyTo(cells.AsSpan(codes.Length));
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ByteOf(double cell) =>
        double.IsNaN(cell) ? FirstLabelByte + Column.LabelIndex(cell)
        : Math.Abs(cell) <= LargestSmall && (int)cell == cell ? (int)cell + LargestSmall
        : -1;

    private sealed class Chunks<T>
    {
        private readonly List<T[]> _chunks = [];
        private T[] _last = [];
        private int _used;

        public int Count { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T item)
        {
            if (_used == _last.Length)
            {
                _chunks.Add(_last = new T[Math.Clamp(Count / 4, 16, 1 << 17)]);
                _used = 0;
            }

            _last[_used++] = item;
            Count++;
        }

        public void CopyTo(Span<T> target)
        {
            foreach (T[] chunk in _chunks)
            {
                int length = Math.Min(chunk.Length, target.Length);
                chunk.AsSpan(0, length).CopyTo(target);
                target = target[length..];
            }
        }
    }
}
