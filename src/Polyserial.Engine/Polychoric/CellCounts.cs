using System.Buffers;
using System.Runtime.CompilerServices;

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
            width = second.Levels.Length + 1,
            length = (rows + 1) * width;
        double[] sums = ArrayPool<double>.Shared.Rent(3 * length);
        Array.Clear(sums, 0, weights.AreSampling ? 3 * length : length);
        Tally(first.Ranks, second.Ranks, width, weights, sums, length);
        double[] Complete(int part)
        {
            double[] cells = new double[rows * (width - 1)];
            for (int row = 0; row < rows; row++)
            {
                Array.Copy(sums, (part * length) + (row * width), cells, row * (width - 1), width - 1);
            }

            return cells;
        }

        (double[], double[]?, long?) all = weights.AreSampling
            ? (Complete(0), Complete(1), (long)Complete(2).Sum())
            : (Complete(0), null, null);
        ArrayPool<double>.Shared.Return(sums);
        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tally(byte[] rows, byte[] columns, int width, RowWeights weights, double[] sums, int length)
    {
        double[] values = weights.Values;
        bool areSampling = weights.AreSampling;
        for (int i = 0; i < rows.Length; i++)
        {
            int cell = (rows[i] * width) + columns[i];
            double weight = i < values.Length ? values[i] : 1;
            sums[cell] += weight;
            if (areSampling)
            {
                sums[length + cell] += weight * weight;
                sums[(2 * length) + cell] += Unsafe.BitCast<bool, byte>(weight > 0);
            }
        }
    }
}
