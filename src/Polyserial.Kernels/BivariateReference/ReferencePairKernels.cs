using Polyserial.Kernels.Bivariate;

namespace Polyserial.Kernels.BivariateReference;

/// <summary>
/// The <c>reference</c> back end of the polychoric and Pearson models: plain loops over cells and points, which share
/// no formula with the vector kernels.
/// </summary>
internal sealed class ReferencePairKernels : IPairKernels
{
    public void Evaluate(TableEvaluation table)
    {
        table.ClearAnswer();
        for (int row = 0; row < table.Rows; row++)
        {
            for (int column = 0; column < table.Columns; column++)
            {
                AddCell(table, row, column);
            }
        }
    }

    public void Evaluate(PearsonEvaluation points)
    {
        const int Size = PearsonEvaluation.Size;
        Whitening at = points.At;
        points.Total = 0;
        Array.Clear(points.Scores);
        Array.Clear(points.Curvature);
        for (int point = 0; point < points.X.Length; point++)
        {
            double u = (at.UX * points.X[point]) + at.U0,
                v = (at.VX * points.X[point]) + (at.VY * points.Y[point]) + at.V0,
                e = points.Weights[point] * Math.Exp(-points.Alpha * ((u * u) + (v * v)) / 2);
            if (e == 0)
            {
                continue;
            }

            // How u′, v′ and the logarithm of the peak density change with (a, b, c, d, e).
            ReadOnlySpan<double> du = [u, 1, 0, 0, 0],
                dv = [0, 0, u, v, 1],
                peak = [1, 0, 0, 1, 0];
            points.Total += e;
            for (int i = 0; i < Size; i++)
            {
                double score = peak[i] - (u * du[i]) - (v * dv[i]);
                points.Scores[i] += e * score;
                for (int j = 0; j <= i; j++)
                {
                    double other = peak[j] - (u * du[j]) - (v * dv[j]),
                        second = -(i == j ? peak[i] : 0) - (du[i] * du[j]) - (dv[i] * dv[j]);
                    points.Curvature[(i * Size) + j] += e * ((points.Alpha * score * other) + second);
                }
            }
        }
    }

    private static void AddCell(TableEvaluation table, int row, int column)
    {
        const int Count = TableEvaluation.ScoresPerCell;
        int cell = (row * table.Columns) + column;
        var rectangle = new NormalRectangle(
            table.At[0],
            (table.RowCut(row), table.RowCut(row + 1)),
            (table.ColumnCut(column), table.ColumnCut(column + 1))
        );
        double f = table.Shares[cell],
            p = table.Probabilities[cell] = Math.Exp(rectangle.LogP);
        if (f == 0)
        {
            return;
        }

        double c = table.Limit.C;
        double z = table.Limit.Allowance;
        double byChance = z * Math.Exp(rectangle.LogP / 2);
        double limit = double.IsInfinity(c) ? c : p + Math.Max(c * p, byChance);
        bool countsInFull = f <= limit;
        double g = Math.Min(f, limit);
        double Area(double m)
        {
            double l = Math.Min(m, Math.Pow(z / c, 2));
            return l + (2 * z * Math.Sqrt(l)) + ((1 + c) * (m - l));
        }

        double e = Math.Min(f / (1 + c), Math.Pow(Math.Sqrt((z * z) + (4 * f)) - z, 2) / 4);
        table.Loss += countsInFull ? f * (Math.Log(f) - rectangle.LogP) : (f * Math.Log(f / e)) + Area(e) - Area(p);

        // The gradient is −g·∂log p, and g itself grows with log p at this rate.
        double growth =
            countsInFull ? 0
            : byChance > c * p ? p + (byChance / 2)
            : g;
        int[] places = new int[Count];
        table.WritePlaces(row, column, places);
        for (int i = 0; i < Count; i++)
        {
            table.Gradient[places[i]] -= g * rectangle.First[i];
            table.Scores[(cell * Count) + i] = countsInFull ? rectangle.First[i] : 0;
            for (int j = 0; j <= i; j++)
            {
                table.Hessian[(places[i] * table.Stride) + places[j]] +=
                    ((g - growth) * rectangle.First[i] * rectangle.First[j]) - (g * rectangle.Second[i, j]);
            }
        }
    }
}
