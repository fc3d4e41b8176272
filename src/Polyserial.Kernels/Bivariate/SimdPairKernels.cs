using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Bivariate;

/// <summary>The <c>simd</c> back end of the polychoric and Pearson models, for one pair at a time.</summary>
internal static class SimdPairKernels
{
    public static IPairKernels Create() =>
        SimdEvaluator.UsesAvx512 ? new AtWidth<Avx512Lane<double>>() : new AtWidth<VectorLane<double>>();

    private sealed unsafe class AtWidth<T> : IPairKernels
        where T : unmanaged, IVectorLane<T>
    {
        // Differences of the distribution function keep about nine digits of a probability this small.
        private const double SmallestDifference = 1e-6;

        // A cell over its limit pulls with at most √p, so it can do with fewer.
        private const double SmallestOverLimit = 1e-9;

        // Its reciprocal's square is still a number.
        private const double LeastProbability = 1e-150;

        private readonly BivariateNormal<T> _corners = new();
        private CellTerms<ScalarLane>[] _terms = [];

        public void Evaluate(PearsonEvaluation points) => PearsonMoments<T>.Sum(points);

        [MethodImpl(AggressiveOptimization)]
        public void Evaluate(TableEvaluation table)
        {
            ref readonly TableView<ScalarLane> view = ref table.View;
            Span<CellTerms<ScalarLane>> terms = Buffers.Reserve(ref _terms, view.Cells);
            table.ClearAnswer();
            EvaluateCorners(table);
            fixed (double* cdf = _corners.Cdf, a = _corners.AlongA, b = _corners.AlongB, density = _corners.Density)
            {
                WriteCells(table, new((ScalarLane*)cdf, (ScalarLane*)a, (ScalarLane*)b, (ScalarLane*)density), terms);
            }

            table.Loss += T.Sum(
                TableSums<T>.Weigh(
                    table.Limit.In<T>(),
                    view.PaddedCells / T.Width,
                    (T*)view.Shares,
                    (T*)view.Probabilities,
                    (T*)view.Counted,
                    (T*)view.Outer
                )
            );
            TableSums<ScalarLane>.Clear(view);
            for (int row = 0, cell = 0; row < view.Rows; row++)
            {
                for (int column = 0; column < view.Columns; column++, cell++)
                {
                    if (view.Shares[cell].Value > 0)
                    {
                        TableSums<ScalarLane>.AddCell(view, row, column, terms[cell]);
                    }
                }
            }

            TableSums<ScalarLane>.AddSecondDerivatives(view);
        }

        /// <summary>Writes each cell's probability, and the terms of those that are not empty.</summary>
        [MethodImpl(AggressiveOptimization)]
        private static void WriteCells(
            TableEvaluation table,
            CornerGrid<ScalarLane> grid,
            Span<CellTerms<ScalarLane>> terms
        )
        {
            Span<double> shares = table.Shares,
                probabilities = table.Probabilities;

            // Without an allowance, the loss of a cell over its limit is linear in p and needs none of its digits.
            double overAbove = table.Limit.Of(SmallestDifference),
                smallestOver = table.Limit.Allowance > 0 ? SmallestOverLimit : 0;
            for (int row = 0, cell = 0; row < table.Rows; row++)
            {
                for (int column = 0; column < table.Columns; column++, cell++)
                {
                    int low = cell + row,
                        high = low + table.Columns + 1;
                    double f = shares[cell],
                        p = probabilities[cell] = Math.Max(grid.Probability(low, high).Value, LeastProbability);
                    if (f > 0 && p < (f > overAbove ? smallestOver : SmallestDifference))
                    {
                        terms[cell] = TailCell.Terms(table, row, column, out double logP);
                        probabilities[cell] = Math.Max(Math.Exp(logP), LeastProbability);
                        table.Loss += table.Limit.IsNone ? f * Math.Max(Math.Log(LeastProbability) - logP, 0) : 0;
                    }
                    else if (f > 0)
                    {
                        grid.WriteTerms(low, high, new(p), out terms[cell]);
                    }
                }
            }
        }

        private void EvaluateCorners(TableEvaluation table)
        {
            _corners.Layout(table.View.Corners);
            Span<double> a = _corners.A,
                b = _corners.B;
            int width = table.Columns + 1;
            for (int column = 0; column < width; column++)
            {
                b[column] = table.ColumnCut(column);
            }

            for (int row = 0; row <= table.Rows; row++)
            {
                a.Slice(row * width, width).Fill(table.RowCut(row));
                b[..width].CopyTo(b[(row * width)..]);
            }

            _corners.Evaluate(table.At[0]);
        }
    }
}
