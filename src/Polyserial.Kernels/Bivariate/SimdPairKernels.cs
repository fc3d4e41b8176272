using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Bivariate;

/// <summary>The <c>simd</c> back end of the polychoric and Pearson models.</summary>
internal static class SimdPairKernels
{
    public static IPairKernels Create() =>
        SimdEvaluator.UsesAvx512 ? new AtWidth<Avx512Lane<double>>() : new AtWidth<VectorLane<double>>();

    private sealed class AtWidth<T> : IPairKernels
        where T : unmanaged, IVectorLane<T>
    {
        private readonly BivariateNormal<T> _corners = new();
        private readonly TableSummer _summer = new();

        public void Evaluate(TableEvaluation table)
        {
            _corners.Layout((table.Rows + 1) * (table.Columns + 1));
            Span<double> a = _corners.A,
                b = _corners.B;
            for (int row = 0, corner = 0; row <= table.Rows; row++)
            {
                for (int column = 0; column <= table.Columns; column++, corner++)
                {
                    (a[corner], b[corner]) = (table.RowCut(row), table.ColumnCut(column));
                }
            }

            _corners.Evaluate(table.At[0]);
            _summer.Sum(table, new(_corners.Cdf, _corners.AlongA, _corners.AlongB, _corners.Density));
        }

        public void Evaluate(PearsonEvaluation points) => PearsonMoments<T>.Sum(points);
    }
}
