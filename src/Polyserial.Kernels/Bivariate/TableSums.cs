namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// What all derivatives of a cell's log p are made of: the slopes of p in the four thresholds, and the density at the
/// four corners, each over p and with the sign that it has in the cell. The first digit is the row's side.
/// </summary>
internal struct CellTerms<T>
{
    public T RowLow;
    public T RowHigh;
    public T ColumnLow;
    public T ColumnHigh;
    public T Corner00;
    public T Corner01;
    public T Corner10;
    public T Corner11;
}

/// <summary>The distribution function and its derivatives at every crossing of two thresholds, row by row.</summary>
internal readonly unsafe struct CornerGrid<T>(T* cdf, T* alongA, T* alongB, T* density)
    where T : unmanaged, ILane<T>
{
    public readonly T* Cdf = cdf;
    public readonly T* AlongA = alongA;
    public readonly T* AlongB = alongB;
    public readonly T* Density = density;

    /// <summary>Of the cell whose lower corners in its two rows of the grid are these.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Probability(nint low, nint high) => Cdf[high + 1] - Cdf[high] - (Cdf[low + 1] - Cdf[low]);

    [MethodImpl(AggressiveInlining)]
    public void WriteTerms(nint low, nint high, T p, out CellTerms<T> terms)
    {
        T plus = T.Of(1) / p,
            minus = T.Of(0) - plus;
        terms.RowLow = (AlongA[low] - AlongA[low + 1]) * plus;
        terms.RowHigh = (AlongA[high + 1] - AlongA[high]) * plus;
        terms.ColumnLow = (AlongB[low] - AlongB[high]) * plus;
        terms.ColumnHigh = (AlongB[high + 1] - AlongB[low + 1]) * plus;
        terms.Corner00 = Density[low] * plus;
        terms.Corner01 = Density[low + 1] * minus;
        terms.Corner10 = Density[high] * minus;
        terms.Corner11 = Density[high + 1] * plus;
    }
}

/// <summary>
/// Sums the polychoric loss over the cells, for one table or a table in each lane. A cell counts g, the lesser of its
/// share f and its limit. The gradient is −Σ g·∂log p, and the Hessian is −Σ g·∂²p/p plus Σ f·∂log p·∂log pᵀ over the
/// cells that count in full. In the others the limit's bend takes the place of f.
/// </summary>
internal static unsafe class TableSums<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>Writes what each cell counts for in the gradient and in the Hessian, and returns the loss.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Weigh(LaneLimit<T> limit, int cells, T* shares, T* probabilities, T* counted, T* outer)
    {
        T loss = T.Of(0);
        for (nint cell = 0; cell < cells; cell++)
        {
            T f = shares[cell],
                p = probabilities[cell],
                root = T.Sqrt(p),
                most = limit.Of(p, root);
            counted[cell] = T.Min(f, most);
            outer[cell] = T.IfLess(most, f, limit.Bend(p, root), f);
            loss += limit.Loss(f, p, root);
        }

        return loss;
    }

    /// <summary>Clears the sums that <see cref="AddCell"/> adds to.</summary>
    public static void Clear(in TableView<T> table)
    {
        new Span<T>(table.Gradient, table.Stride).Clear();
        new Span<T>(table.Hessian, table.Stride * table.Stride).Clear();
        new Span<T>(table.OnCorners, table.Corners).Clear();
    }

    /// <summary>Adds a weighed cell. Its scores are kept only in double precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddCell(in TableView<T> table, int row, int column, in CellTerms<T> terms)
    {
        nint cell = (row * table.Columns) + column;
        T g = table.Counted[cell],
            rho = terms.Corner00 + terms.Corner01 + (terms.Corner10 + terms.Corner11);
        T* low = table.OnCorners + cell + row,
            high = low + table.Columns + 1;
        low[0] = T.MulAdd(g, terms.Corner00, low[0]);
        low[1] = T.MulAdd(g, terms.Corner01, low[1]);
        high[0] = T.MulAdd(g, terms.Corner10, high[0]);
        high[1] = T.MulAdd(g, terms.Corner11, high[1]);

        T a0 = terms.RowLow,
            a1 = terms.RowHigh,
            b0 = terms.ColumnLow,
            b1 = terms.ColumnHigh;
        if (!T.IsSingle)
        {
            T isFull = T.IfLess(g, table.Shares[cell], T.Of(0), T.IfLess(T.Of(0), g, T.Of(1), T.Of(0)));
            T* scores = table.Scores + (cell * TableView<T>.ScoresPerCell);
            scores[0] = isFull * rho;
            scores[1] = isFull * a0;
            scores[2] = isFull * a1;
            scores[3] = isFull * b0;
            scores[4] = isFull * b1;
        }

        nint atA0 = table.RowPlace(row),
            atA1 = table.RowPlace(row + 1),
            atB0 = table.ColumnPlace(column),
            atB1 = table.ColumnPlace(column + 1),
            stride = table.Stride;
        T* gradient = table.Gradient;
        gradient[atA0] = T.NegMulAdd(g, a0, gradient[atA0]);
        gradient[atA1] = T.NegMulAdd(g, a1, gradient[atA1]);
        gradient[atB0] = T.NegMulAdd(g, b0, gradient[atB0]);
        gradient[atB1] = T.NegMulAdd(g, b1, gradient[atB1]);

        // Spelled out, because these fifteen sums are much of a fit's time.
        T outer = table.Outer[cell],
            weighted = outer * a0;
        T* hessian = table.Hessian,
            line = hessian + (atA0 * stride);
        hessian[0] = T.MulAdd(outer * rho, rho, hessian[0]);
        line[0] = T.MulAdd(weighted, rho, line[0]);
        line[atA0] = T.MulAdd(weighted, a0, line[atA0]);
        weighted = outer * a1;
        line = hessian + (atA1 * stride);
        line[0] = T.MulAdd(weighted, rho, line[0]);
        line[atA0] = T.MulAdd(weighted, a0, line[atA0]);
        line[atA1] = T.MulAdd(weighted, a1, line[atA1]);
        weighted = outer * b0;
        line = hessian + (atB0 * stride);
        line[0] = T.MulAdd(weighted, rho, line[0]);
        line[atA0] = T.MulAdd(weighted, a0, line[atA0]);
        line[atA1] = T.MulAdd(weighted, a1, line[atA1]);
        line[atB0] = T.MulAdd(weighted, b0, line[atB0]);
        weighted = outer * b1;
        line = hessian + (atB1 * stride);
        line[0] = T.MulAdd(weighted, rho, line[0]);
        line[atA0] = T.MulAdd(weighted, a0, line[atA0]);
        line[atA1] = T.MulAdd(weighted, a1, line[atA1]);
        line[atB0] = T.MulAdd(weighted, b0, line[atB0]);
        line[atB1] = T.MulAdd(weighted, b1, line[atB1]);
    }

    /// <summary>
    /// With d the density and v = 1 − ρ²: F_ρ = F_ab = d, F_aa = −a·F_a − ρd, F_aρ = d·(ρb − a)/v, and
    /// F_ρρ = d·((ρb − a)(ρa − b)/v² + ρ/v). So all that is left after the cells are sums over the corners.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddSecondDerivatives(in TableView<T> table)
    {
        T* hessian = table.Hessian,
            at = table.At;
        nint stride = table.Stride;
        T rho = at[0],
            perV = T.Of(1) / Slope(rho),
            onRho = T.Of(0),
            bend = hessian[0];
        for (nint i = 1; i < table.Rows; i++)
        {
            T* onCorners = table.OnCorners + (i * (table.Columns + 1)) + 1,
                ofRow = hessian + (i * stride);
            for (nint j = table.Rows; j < stride - 1; j++)
            {
                T* ofColumn = hessian + (j * stride);
                T d = *onCorners++,
                    towardA = ((rho * at[j]) - at[i]) * perV,
                    towardB = ((rho * at[i]) - at[j]) * perV;
                onRho -= d;
                bend = T.NegMulAdd(d, T.MulAdd(towardA, towardB, rho * perV), bend);
                ofRow[0] = T.NegMulAdd(d, towardA, ofRow[0]);
                ofRow[i] = T.MulAdd(rho, d, ofRow[i]);
                ofColumn[0] = T.NegMulAdd(d, towardB, ofColumn[0]);
                ofColumn[i] -= d;
                ofColumn[j] = T.MulAdd(rho, d, ofColumn[j]);
            }
        }

        table.Gradient[0] = onRho;
        hessian[0] = bend;
        for (nint i = 1; i < stride - 1; i++)
        {
            hessian[i * (stride + 1)] = T.NegMulAdd(at[i], table.Gradient[i], hessian[i * (stride + 1)]);
        }
    }

    /// <summary>Turns the gradient and the Hessian from ρ to atanh ρ, in which the searches step.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void ToFisherScale(in TableView<T> table)
    {
        T rho = table.At[0],
            slope = Slope(rho);
        table.Gradient[0] *= slope;
        table.Hessian[0] = T.NegMulAdd(rho + rho, table.Gradient[0], table.Hessian[0] * slope * slope);
        for (int i = 1; i < table.Size; i++)
        {
            table.Hessian[i * table.Stride] *= slope;
        }
    }

    /// <summary>1 − ρ², the slope of ρ in atanh ρ.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Slope(T rho) => (T.Of(1) - rho) * (T.Of(1) + rho);
}
