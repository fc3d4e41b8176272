namespace Polyserial.Kernels.Bivariate;

/// <summary>The distribution function and its derivatives at every crossing of two thresholds, row by row.</summary>
internal readonly ref struct CornerValues(
    Span<double> cdf,
    Span<double> alongA,
    Span<double> alongB,
    Span<double> density
)
{
    public readonly ReadOnlySpan<double> Cdf = cdf;
    public readonly ReadOnlySpan<double> AlongA = alongA;
    public readonly ReadOnlySpan<double> AlongB = alongB;
    public readonly ReadOnlySpan<double> Density = density;
}

/// <summary>
/// Sums the polychoric loss over the cells. With m = g/p the gradient is −Σ m·∂p, and the Hessian is −Σ m·∂²p plus
/// Σ f·∂log p·∂log pᵀ over the cells that count in full. In the others the limit's bend takes the place of f.
/// </summary>
internal sealed class TableSummer
{
    // Differences of the distribution function keep about nine digits of a probability this small.
    private const double SmallestDifference = 1e-6;

    private double[] _cornerWeights = [];

    /// <summary>
    /// The loss still lacks Σ weight·log(excess), whose logarithms the caller takes on vectors. It has set both spans
    /// to add nothing.
    /// </summary>
    public void Sum(TableEvaluation table, in CornerValues corners, Span<double> weights, Span<double> excesses)
    {
        table.ClearAnswer();
        int width = table.Columns + 1;
        Span<double> onCorners = Buffers.Reserve(ref _cornerWeights, (table.Rows + 1) * width),
            shares = table.Shares,
            probabilities = table.Probabilities,
            gradient = table.Gradient;
        ReadOnlySpan<double> cdf = corners.Cdf;
        onCorners.Clear();
        CellLimit limit = table.Limit;
        double loss = 0;
        for (int row = 0, cell = 0; row < table.Rows; row++)
        {
            for (int column = 0; column < table.Columns; column++, cell++)
            {
                int low = (row * width) + column,
                    high = low + width;
                double f = shares[cell],
                    p = Math.Max(cdf[high + 1] - cdf[high] - (cdf[low + 1] - cdf[low]), 0);
                probabilities[cell] = p;
                if (f == 0)
                {
                    continue;
                }

                // Far out, p needs all of its digits unless the loss is linear in it. The terms are then in units of p.
                bool isInTail = p < SmallestDifference && (limit.Allowance > 0 || f <= limit.Of(SmallestDifference));
                double logP = 0;
                TableCellTerms terms = isInTail
                    ? TableCellTerms.InTail(table, row, column, out logP)
                    : TermsAt(corners, low, high);
                if (isInTail)
                {
                    p = probabilities[cell] = Math.Exp(logP);
                }

                double perP = isInTail ? 1 : 1 / p;
                double m = f * perP;
                if (limit.IsPassed(f, p))
                {
                    double e = limit.Inverse(f);
                    weights[cell] = f;
                    excesses[cell] = f / e;
                    loss += limit.Area(e) - limit.Area(p);
                    m = isInTail ? limit.Of(p) : limit.Ratio(p);
                    if (limit.Bend(p) is > 0 and double bend)
                    {
                        AddScores(table, row, column, terms, bend, perP).Clear();
                    }
                }
                else
                {
                    weights[cell] = f;
                    excesses[cell] = m;
                    loss -= f * logP;
                    AddScores(table, row, column, terms, f, perP);
                }

                gradient[table.RowPlace(row)] -= m * terms.RowLow;
                gradient[table.RowPlace(row + 1)] -= m * terms.RowHigh;
                gradient[table.ColumnPlace(column)] -= m * terms.ColumnLow;
                gradient[table.ColumnPlace(column + 1)] -= m * terms.ColumnHigh;
                onCorners[low] += m * terms.Corner00;
                onCorners[low + 1] += m * terms.Corner01;
                onCorners[high] += m * terms.Corner10;
                onCorners[high + 1] += m * terms.Corner11;
            }
        }

        table.Loss = loss;
        AddSecondDerivatives(table, onCorners);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TableCellTerms TermsAt(in CornerValues corners, int low, int high) =>
        new(
            corners.AlongA[low] - corners.AlongA[low + 1],
            corners.AlongA[high + 1] - corners.AlongA[high],
            corners.AlongB[low] - corners.AlongB[high],
            corners.AlongB[high + 1] - corners.AlongB[low + 1],
            corners.Density[low],
            -corners.Density[low + 1],
            -corners.Density[high],
            corners.Density[high + 1]
        );

    /// <summary>Writes and returns a cell's scores, and adds f times their outer product to the Hessian.</summary>
    private static Span<double> AddScores(
        TableEvaluation table,
        int row,
        int column,
        in TableCellTerms terms,
        double f,
        double perP
    )
    {
        double rho = (terms.Corner00 + terms.Corner01 + terms.Corner10 + terms.Corner11) * perP,
            a0 = terms.RowLow * perP,
            a1 = terms.RowHigh * perP,
            b0 = terms.ColumnLow * perP,
            b1 = terms.ColumnHigh * perP;
        const int Count = TableEvaluation.ScoresPerCell;
        Span<double> scores = table.Scores.Slice(((row * table.Columns) + column) * Count, Count),
            hessian = table.Hessian;
        scores[0] = rho;
        scores[1] = a0;
        scores[2] = a1;
        scores[3] = b0;
        scores[4] = b1;

        // Spelled out, because these fifteen sums are most of a fit's time.
        int atA0 = table.RowPlace(row);
        int atA1 = table.RowPlace(row + 1);
        int atB0 = table.ColumnPlace(column);
        int atB1 = table.ColumnPlace(column + 1);
        hessian[0] += f * rho * rho;
        int line = atA0 * table.Stride;
        hessian[line] += f * a0 * rho;
        hessian[line + atA0] += f * a0 * a0;
        line = atA1 * table.Stride;
        hessian[line] += f * a1 * rho;
        hessian[line + atA0] += f * a1 * a0;
        hessian[line + atA1] += f * a1 * a1;
        line = atB0 * table.Stride;
        hessian[line] += f * b0 * rho;
        hessian[line + atA0] += f * b0 * a0;
        hessian[line + atA1] += f * b0 * a1;
        hessian[line + atB0] += f * b0 * b0;
        line = atB1 * table.Stride;
        hessian[line] += f * b1 * rho;
        hessian[line + atA0] += f * b1 * a0;
        hessian[line + atA1] += f * b1 * a1;
        hessian[line + atB0] += f * b1 * b0;
        hessian[line + atB1] += f * b1 * b1;
        return scores;
    }

    /// <summary>
    /// With d the density and v = 1 − ρ²: F_ρ = F_ab = d, F_aa = −a·F_a − ρd, F_aρ = d·(ρb − a)/v, and
    /// F_ρρ = d·((ρb − a)(ρa − b)/v² + ρ/v). So all that is left are sums over the corners of Σ ±m·d.
    /// </summary>
    private static void AddSecondDerivatives(TableEvaluation table, ReadOnlySpan<double> onCorners)
    {
        Span<double> hessian = table.Hessian,
            gradient = table.Gradient,
            at = table.At;
        int stride = table.Stride;
        double rho = at[0],
            perV = 1 / ((1 - rho) * (1 + rho));
        for (int i = 1; i < table.Rows; i++)
        {
            for (int column = 1, j = table.Rows; column < table.Columns; column++, j++)
            {
                double d = onCorners[(i * (table.Columns + 1)) + column],
                    a = at[i],
                    b = at[j],
                    towardA = ((rho * b) - a) * perV,
                    towardB = ((rho * a) - b) * perV;
                gradient[0] -= d;
                hessian[0] -= d * ((towardA * towardB) + (rho * perV));
                hessian[i * stride] -= d * towardA;
                hessian[j * stride] -= d * towardB;
                hessian[(j * stride) + i] -= d;
                hessian[(i * stride) + i] += rho * d;
                hessian[(j * stride) + j] += rho * d;
            }
        }

        for (int i = 1; i < at.Length; i++)
        {
            hessian[(i * stride) + i] -= at[i] * gradient[i];
        }
    }
}
