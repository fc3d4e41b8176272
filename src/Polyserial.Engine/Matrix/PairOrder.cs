namespace Polyserial.Engine.Matrix;

/// <summary>Entries go below the diagonal, column by column.</summary>
internal static class PairOrder
{
    public static long Count(int columns) => (long)columns * (columns - 1) / 2;

    public static int IndexOf(int one, int other, int columns)
    {
        int first = Math.Min(one, other);
        int second = Math.Max(one, other);
        return (int)(Count(columns) - Count(columns - first)) + second - first - 1;
    }

    /// <summary>The square matrix, row by row, with NaN or a guess where a pair has no estimate.</summary>
    public static double[] Correlations(IReadOnlyList<PairFit> pairs, int columns, bool guesses)
    {
        double[] square = new double[columns * columns];
        Array.Fill(square, 1);
        foreach (PairFit pair in pairs)
        {
            square[(pair.First * columns) + pair.Second] = square[(pair.Second * columns) + pair.First] = pair.Rho
                ?? (guesses ? Math.Clamp(pair.Guess, -0.99, 0.99) : double.NaN);
        }

        return square;
    }
}
