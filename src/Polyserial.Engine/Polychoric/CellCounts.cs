using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Polyserial.Engine.Polychoric;

/// <summary>Adds up the complete rows of two ordinal columns in each cell of their levels, row by row.</summary>
internal static class CellCounts
{
    // By bits each cell takes a step for every 64 rows, where a tally takes a slower one for each row.
    private const int MostCellsByBits = 144;

    public static bool GoByBits(OrdinalCodes first, OrdinalCodes second) =>
        first.Levels.Length * second.Levels.Length <= MostCellsByBits;

    /// <summary>Only sampling weights have squares and a number of rows apart from their sums.</summary>
    public static (double[] Weights, double[]? Squares, long? N) Of(
        OrdinalCodes first,
        OrdinalCodes second,
        RowWeights weights
    )
    {
        if (weights.Values.Length == 0 && GoByBits(first, second))
        {
            return (first.Bits.Cross(second.Bits), null, null);
        }

        // A last row and column take the missing values, so that the loops need no branch.
        int rows = first.Levels.Length,
            columns = second.Levels.Length,
            length = 2 * (rows + 1) * (columns + 1);
        double[] room = ArrayPool<double>.Shared.Rent(length);
        Span<Vector128<double>> sums = MemoryMarshal.Cast<double, Vector128<double>>(room.AsSpan(0, length));
        sums.Clear();
        long n = Tally(first, second, weights, sums);
        double[] Complete(int part)
        {
            double[] cells = new double[rows * columns];
            for (int row = 0, cell = 0; row < rows; row++)
            {
                for (int column = 0; column < columns; column++, cell++)
                {
                    cells[cell] = room[(2 * (cell + row)) + part];
                }
            }

            return cells;
        }

        (double[], double[]?, long?) all = weights.AreSampling
            ? (Complete(0), Complete(1), n)
            : (Complete(0), null, null);
        ArrayPool<double>.Shared.Return(room);
        return all;
    }

    /// <summary>Adds each row's weight to its cell. Of sampling weights it also adds squares and counts rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Tally(OrdinalCodes first, OrdinalCodes second, RowWeights weights, Span<Vector128<double>> sums)
    {
        ReadOnlySpan<byte> rows = first.Ranks,
            columns = second.Ranks.AsSpan(0, rows.Length);
        (int lastRow, int lastColumn) = (first.Levels.Length, second.Levels.Length);
        double[] values = weights.Values;
        if (!weights.AreSampling)
        {
            Span<double> halves = MemoryMarshal.Cast<Vector128<double>, double>(sums);
            for (int i = 0; i < rows.Length; i++)
            {
                halves[2 * ((rows[i] * (lastColumn + 1)) + columns[i])] += i < values.Length ? values[i] : 1;
            }

            return 0;
        }

        long n = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            (int row, int column, double weight) = (rows[i], columns[i], values[i]);
            sums[(row * (lastColumn + 1)) + column] += Vector128.Create(weight, weight * weight);
            n += Unsafe.BitCast<bool, byte>((row < lastRow) & (column < lastColumn) & (weight > 0));
        }

        return n;
    }
}
