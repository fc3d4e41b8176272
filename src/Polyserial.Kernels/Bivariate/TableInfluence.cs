using static Polyserial.Kernels.Formula.Constants;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// How far a parameter of a finished fit moves for each unit of share added to a cell: J⁻¹ times the centred score. A
/// cell over its limit has a score of 0, because one more row there changes nothing.
/// </summary>
internal static unsafe class TableInfluence<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>
    /// Writes it for every cell from the view's direction, which is in atanh ρ and 0 where the search did not move.
    /// Returns the influence of a cell without a score. The gradient's place serves as scratch.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Write(in TableView<T> table, int parameter, bool isJoint)
    {
        T* direction = table.Direction,
            ofLevels = table.Gradient,
            scores = table.Scores,
            influence = table.Influence;
        T slope = TableSums<T>.Slope(table.At[0]),
            scale = parameter == 0 ? slope : T.Of(1),
            onRho = direction[0] * slope,
            mean = T.Of(0);
        new Span<T>(ofLevels, table.Stride).Clear();
        if (!isJoint)
        {
            WriteMargin(table, parameter, 1, table.Rows, ofLevels);
            WriteMargin(table, parameter, table.Rows, table.Columns, ofLevels + table.Rows);
        }

        for (int row = 0, cell = 0; row < table.Rows; row++)
        {
            for (int column = 0; column < table.Columns; column++, cell++, scores += TableView<T>.ScoresPerCell)
            {
                T own = T.MulAdd(scores[0], onRho, ofLevels[row] + ofLevels[table.Rows + column]);
                own = T.MulAdd(scores[1], direction[table.RowPlace(row)], own);
                own = T.MulAdd(scores[2], direction[table.RowPlace(row + 1)], own);
                own = T.MulAdd(scores[3], direction[table.ColumnPlace(column)], own);
                own = T.MulAdd(scores[4], direction[table.ColumnPlace(column + 1)], own);
                influence[cell] = own *= scale;
                mean = T.MulAdd(table.Shares[cell], own, mean);
            }
        }

        for (int cell = 0; cell < table.Cells; cell++)
        {
            influence[cell] -= mean;
        }

        return T.Of(0) - mean;
    }

    /// <summary>The sandwich variance, of the influence that was written last.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Variance(in TableView<T> table)
    {
        T variance = T.Of(0);
        for (int cell = 0; cell < table.Cells; cell++)
        {
            variance = T.MulAdd(table.Spreads[cell] * table.Influence[cell], table.Influence[cell], variance);
        }

        return variance;
    }

    /// <summary>
    /// The standard error of ρ from its scores alone, as if the model held and its thresholds were known.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static T PlainError(in TableView<T> table)
    {
        T information = T.Of(0),
            variance = T.Of(0);
        for (int cell = 0; cell < table.Cells; cell++)
        {
            T score = table.Scores[cell * TableView<T>.ScoresPerCell];
            information = T.MulAdd(table.Shares[cell], score * score, information);
            variance = T.MulAdd(table.Spreads[cell], score * score, variance);
        }

        return T.Sqrt(variance) / information;
    }

    /// <summary>
    /// A two-step threshold moves by 1/φ(τ) for a row below it, and passes −J_ρτ/J_ρρ of that on to ρ.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void WriteMargin(in TableView<T> table, int parameter, int first, int levels, T* ofLevels)
    {
        for (int k = levels - 2, place = first + k; k >= 0; k--, place--)
        {
            T own = T.Of(parameter == place ? 1 : 0),
                share = T.NegMulAdd(table.Hessian[place * table.Stride], table.Direction[0], own);
            ofLevels[k] = ofLevels[k + 1] + (share / (NormalMargin<T>.Bell(table.At[place]) * T.Of(InverseSqrtTwoPi)));
        }
    }
}
