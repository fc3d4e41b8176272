using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;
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

            // The corners have done their part by the time that the cells' logarithms take their place.
            _corners.Evaluate(table.At[0]);
            a.Clear();
            b.Fill(1);
            _summer.Sum(table, new(_corners.Cdf, _corners.AlongA, _corners.AlongB, _corners.Density), a, b);
            table.Loss += SumLogarithms(MemoryMarshal.Cast<double, T>(a), MemoryMarshal.Cast<double, T>(b));
        }

        public void Evaluate(PearsonEvaluation points) => PearsonMoments<T>.Sum(points);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double SumLogarithms(ReadOnlySpan<T> weights, ReadOnlySpan<T> values)
        {
            T sum = T.Of(0);
            for (int i = 0; i < weights.Length; i++)
            {
                sum = T.MulAdd(weights[i], Elementary<T>.Log2(values[i]), sum);
            }

            return Constants.Ln2 * T.Sum(sum);
        }
    }
}
