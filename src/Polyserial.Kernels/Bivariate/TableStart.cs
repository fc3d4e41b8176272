using static Polyserial.Kernels.Formula.Constants;

namespace Polyserial.Kernels.Bivariate;

/// <summary>Where the search of a table begins.</summary>
internal static unsafe class TableStart<T>
    where T : unmanaged, ILane<T>
{
    private const double Steepest = 0.9;

    /// <summary>
    /// Writes the margins, their thresholds and a first ρ. Returns that ρ before it is bounded, which even a staircase
    /// has. The gradient's place serves as scratch.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Write(in TableView<T> table)
    {
        WriteMargins(table);
        T* means = table.Gradient;
        Cumulate(table.Margins, table.Rows, means + 1);
        Cumulate(table.Margins + table.Rows, table.Columns, means + table.Rows);
        NormalMargin<T>.WriteQuantiles(new(means + 1, table.Size - 1), new(table.At + 1, table.Size - 1));
        int rows = table.Rows;
        T ofRows = WriteMeans(table.At + 1, table.Margins, rows, means),
            ofColumns = WriteMeans(table.At + rows, table.Margins + rows, table.Columns, means + rows),
            covariance = T.Of(0);
        T* shares = table.Shares;
        for (int row = 0; row < table.Rows; row++)
        {
            T inRow = T.Of(0);
            for (int column = table.Rows; column < table.Stride; column++)
            {
                inRow = T.MulAdd(*shares++, means[column], inRow);
            }

            covariance = T.MulAdd(inRow, means[row], covariance);
        }

        // To first order in ρ, the covariance of the levels' means is ρ times the product of their variances.
        T guess = covariance / (ofRows * ofColumns);
        table.At[0] = T.Min(T.Max(guess, T.Of(-Steepest)), T.Of(Steepest));
        return guess;
    }

    [MethodImpl(AggressiveOptimization)]
    public static void WriteMargins(in TableView<T> table)
    {
        T* shares = table.Shares,
            margins = table.Margins;
        new Span<T>(margins, table.Stride).Clear();
        for (int row = 0; row < table.Rows; row++)
        {
            T inRow = T.Of(0);
            for (int column = table.Rows; column < table.Stride; column++, shares++)
            {
                inRow += *shares;
                margins[column] += *shares;
            }

            margins[row] = inRow;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Cumulate(T* margin, int levels, T* below)
    {
        T sum = T.Of(0);
        for (int k = 0; k < levels - 1; k++)
        {
            below[k] = sum += margin[k];
        }
    }

    /// <summary>Writes each level's mean of the latent normal, and returns their variance.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T WriteMeans(T* thresholds, T* margin, int levels, T* means)
    {
        T below = T.Of(0),
            variance = T.Of(0);
        for (int k = 0; k < levels; k++)
        {
            T above = k < levels - 1 ? NormalMargin<T>.Bell(thresholds[k]) * T.Of(InverseSqrtTwoPi) : T.Of(0);
            means[k] = (below - above) / margin[k];
            variance = T.MulAdd(below - above, means[k], variance);
            below = above;
        }

        return variance;
    }
}
