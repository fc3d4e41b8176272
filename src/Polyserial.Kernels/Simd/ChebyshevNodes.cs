using System.Diagnostics;
using System.Runtime.Intrinsics;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// Weighted nodes on a range that sum every polynomial of a degree below their number exactly as the points there do.
/// </summary>
/// <remarks>
/// The range is mapped to t in [−1, 1], where the n nodes are cos θ_j with θ_j = π(j + ½)/n. Interpolating there gives
/// node j the weight (m₀ + 2·Σ m_k·cos kθ_j)/n, from the points' Chebyshev moments m_k = Σ w·T_k(t). The recurrence
/// T_k+1 = 2t·T_k − T_k−1 is one multiply-add where the T_k carry the signs + + − − in turn, so here the moments do.
/// </remarks>
internal sealed unsafe class ChebyshevNodes
{
    public const int Most = 64;

    private const int DegreesPerPass = 8;
    private const int Capacity = 64;

    // For each number of nodes: the nodes above 0, then for each degree what its moment gives to their weights.
    private static readonly double[]?[] Tables = new double[]?[1 + (Most / DegreesPerPass)];

    private readonly PinnedBuffer _terms = new();

    /// <summary>Adds the moments of points that all lie within the range.</summary>
    public void AddMoments(PointSpan points, Extent range, Span<double> moments)
    {
        if (SimdEvaluator.UsesAvx512)
        {
            AddMoments<Avx512Lane<double>>(points, range, moments);
        }
        else
        {
            AddMoments<VectorLane<double>>(points, range, moments);
        }
    }

    /// <summary>The nodes are symmetric, so a mirrored pair has the same even terms and opposite odd ones.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Write(ReadOnlySpan<double> moments, Extent range, Span<double> x, Span<double> weights)
    {
        Debug.Assert(x.Length % 8 == 0 && x.Length <= moments.Length, "Each half of the nodes is made four at a time.");
        int half = x.Length / 2;
        fixed (double* first = moments, table = Tables[x.Length / DegreesPerPass] ??= TableOf(x.Length))
        {
            for (int j = 0; j < half; j += 4)
            {
                Vector256<double> even = default;
                Vector256<double> odd = default;
                double* shares = table + half + j;
                for (double* m = first, end = first + x.Length; m < end; m += 2, shares += x.Length)
                {
                    even = Vector256.MultiplyAddEstimate(Vector256.Load(shares), Vector256.Create(m[0]), even);
                    odd = Vector256.MultiplyAddEstimate(Vector256.Load(shares + half), Vector256.Create(m[1]), odd);
                }

                Vector256<double> offset = Vector256.Load(table + j) * (0.5 * range.Width);
                (Vector256.Create(range.Middle) + offset).CopyTo(x[j..]);
                (Vector256.Create(range.Middle) - offset).CopyTo(x[(half + j)..]);
                (even + odd).CopyTo(weights[j..]);
                (even - odd).CopyTo(weights[(half + j)..]);
            }
        }
    }

    private static double[] TableOf(int count)
    {
        int half = count / 2;
        double[] table = new double[(count + 1) * half];
        for (int j = 0; j < half; j++)
        {
            table[j] = double.CosPi((j + 0.5) / count);
            for (int k = 0; k < count; k++)
            {
                int sign = k % 4 < 2 ? 1 : -1;
                table[((k + 1) * half) + j] = (k == 0 ? 1 : 2 * sign) * double.CosPi(k * (j + 0.5) / count) / count;
            }
        }

        return table;
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddMoments<T>(PointSpan points, Extent range, Span<double> moments)
        where T : unmanaged, IVectorLane<T>
    {
        Debug.Assert(points.X.Length % PointSet.Padding == 0 && points.Weights.Length == points.X.Length);
        Debug.Assert(moments.Length % DegreesPerPass == 0, "A pass writes all of its degrees.");
        Terms<T>* terms = _terms.Reserve<Terms<T>>(Capacity);
        double middle = range.Middle;

        // A narrower range is one point to any σ. Its ends could lie beyond ±1 by the rounding of its middle.
        double scale = range.Width > (1e-15 * Math.Abs(middle)) + 1e-300 ? 2 / range.Width : 0;
        fixed (double* x = points.X, weights = points.Weights, sums = moments)
        {
            for (nint i = 0; i < points.X.Length;)
            {
                Terms<T>* end = terms;
                for (; i < points.X.Length && end < terms + Capacity; i += T.Width, end++)
                {
                    T t = T.Load(x + i, T.Width, middle, scale);
                    T weight = Unsafe.ReadUnaligned<T>(weights + i);
                    end->TwoT = t + t;
                    end->Even = weight;
                    end->Odd = weight * t;
                }

                for (int degree = 0; degree < moments.Length; degree += DegreesPerPass)
                {
                    Pass(terms, end, sums + degree);
                }
            }
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Pass<T>(Terms<T>* terms, Terms<T>* end, double* moments)
        where T : unmanaged, IVectorLane<T>
    {
        T m0 = T.Of(0), m1 = m0, m2 = m0, m3 = m0, m4 = m0, m5 = m0, m6 = m0, m7 = m0;
        for (; terms < end; terms++)
        {
            T twoT = terms->TwoT;
            T even = terms->Even;
            T odd = terms->Odd;
            Advance(ref m0, ref m1, twoT, ref even, ref odd);
            Advance(ref m2, ref m3, twoT, ref even, ref odd);
            Advance(ref m4, ref m5, twoT, ref even, ref odd);
            Advance(ref m6, ref m7, twoT, ref even, ref odd);
            terms->Even = even;
            terms->Odd = odd;
        }

        (Vector256.Load(moments) + LaneSums<T>.Of(m0, m1, m2, m3)).Store(moments);
        (Vector256.Load(moments + 4) + LaneSums<T>.Of(m4, m5, m6, m7)).Store(moments + 4);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Advance<T>(ref T evenSum, ref T oddSum, T twoT, ref T even, ref T odd)
        where T : unmanaged, IVectorLane<T>
    {
        evenSum += even;
        oddSum += odd;
        even = T.NegMulAdd(twoT, odd, even);
        odd = T.MulAdd(twoT, even, odd);
    }

    /// <summary>One vector of points, with w·T_k(t) for the next two degrees.</summary>
    private struct Terms<T>
        where T : unmanaged
    {
        public T TwoT, Even, Odd;
    }
}
