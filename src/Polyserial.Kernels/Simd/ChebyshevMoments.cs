using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// The moments m_k = ±Σ w·T_k(t) of the points within a range that is mapped to t in [−1, 1]. The recurrence
/// T_k+1 = 2t·T_k − T_k−1 is one multiply-add where the T_k carry the signs + + − − in turn, so here they do.
/// </summary>
internal static unsafe class ChebyshevMoments<T>
    where T : unmanaged, IVectorLane<T>
{
    private const int DegreesPerPass = 8;
    private const int Capacity = 64;

    [MethodImpl(Stages<T>.Stage)]
    public static void Write(PointSpan points, double middle, double halfWidth, Span<double> into, PinnedBuffer memory)
    {
        Debug.Assert(points.X.Length % PointSet.Padding == 0 && points.Weights.Length == points.X.Length);
        Debug.Assert(into.Length % DegreesPerPass == 0, "A pass writes all of its degrees.");
        Terms* terms = memory.Reserve<Terms>(Capacity);
        into.Clear();
        fixed (
            double* x = points.X,
                weights = points.Weights,
                moments = into
        )
        {
            for (int done = 0; done < points.X.Length; done += Capacity * T.Width)
            {
                int length = Math.Min(points.X.Length - done, Capacity * T.Width);
                Terms* end = Begin(x + done, weights + done, length, middle, 1 / (halfWidth + 1e-100), terms);
                for (int degree = 0; degree < into.Length; degree += DegreesPerPass)
                {
                    AddMoments(terms, end, moments + degree);
                }
            }
        }
    }

    [MethodImpl(Stages<T>.Stage)]
    private static Terms* Begin(double* x, double* weights, int length, double middle, double scale, Terms* terms)
    {
        // The slack keeps the range's own ends inside it, despite rounding.
        T edge = T.Of(1 + 1e-6),
            zero = T.Of(0);
        for (int i = 0; i < length; i += T.Width, terms++)
        {
            T t = T.Load(x + i, length - i, middle, scale),
                distance = T.Abs(t);
            T weight = T.IfLess(distance, edge, T.Load(weights + i, length - i, 0, 1), zero);
            t = T.IfLess(distance, edge, t, zero);
            terms->TwoT = t + t;
            terms->Even = weight;
            terms->Odd = weight * t;
        }

        return terms;
    }

    [MethodImpl(Stages<T>.Stage)]
    private static void AddMoments(Terms* terms, Terms* end, double* moments)
    {
        T m0 = T.Of(0),
            m1 = m0,
            m2 = m0,
            m3 = m0,
            m4 = m0,
            m5 = m0,
            m6 = m0,
            m7 = m0;
        for (; terms < end; terms++)
        {
            T twoT = terms->TwoT,
                even = terms->Even,
                odd = terms->Odd;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance(ref T evenSum, ref T oddSum, T twoT, ref T even, ref T odd)
    {
        evenSum += even;
        oddSum += odd;
        even = T.NegMulAdd(twoT, odd, even);
        odd = T.MulAdd(twoT, even, odd);
    }

    /// <summary>One vector of points, with w·T_k(t) for the next two degrees.</summary>
    private struct Terms
    {
        public T TwoT,
            Even,
            Odd;
    }
}
