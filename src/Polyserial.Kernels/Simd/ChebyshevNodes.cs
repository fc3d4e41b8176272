using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

/// <summary>
/// Weighted nodes on a range that sum every polynomial of a degree below their number exactly as the points there do.
/// </summary>
/// <remarks>
/// The range is mapped to [−1, 1], where the n nodes are cos θ_j with θ_j = π(j + ½)/n. Interpolating there gives node
/// j the weight (m₀ + 2·Σ m_k·cos kθ_j)/n, from the points' Chebyshev moments m_k = Σ w·T_k(t). The recurrence
/// T_k+1 = 2t·T_k − T_k−1 is one multiply-add where the T_k carry the signs + + − − in turn, so here they do.
/// </remarks>
internal sealed unsafe class ChebyshevNodes<T>
    where T : unmanaged, IVectorLane<T>
{
    private const int DegreesPerPass = 8;
    private const int Capacity = 64;

    private readonly PinnedBuffer<Terms> _terms = new();
    private readonly double[] _positions;
    private readonly double[] _moments;

    // For each degree, what its moment gives to the weight of each node above 0.
    private readonly double[] _shares;

    public ChebyshevNodes(int count)
    {
        Debug.Assert(count % DegreesPerPass == 0, "Moments and weights are made eight at a time.");
        (_positions, _moments, _shares) = (new double[count / 2], new double[count], new double[count * count / 2]);
        for (int j = 0; j < count / 2; j++)
        {
            double angle = Math.PI * (j + 0.5) / count;
            _positions[j] = Math.Cos(angle);
            for (int k = 0; k < count; k++)
            {
                _shares[(k * count / 2) + j] =
                    (
                        k == 0 ? 1
                        : k % 4 < 2 ? 2
                        : -2
                    )
                    * Math.Cos(k * angle)
                    / count;
            }
        }
    }

    /// <summary>Writes the nodes for those of the points that lie within middle ± halfWidth.</summary>
    public void Write(PointSpan points, double middle, double halfWidth, Span<double> x, Span<double> weights)
    {
        Debug.Assert(points.X.Length % PointSet.Padding == 0 && points.Weights.Length == points.X.Length);
        Debug.Assert(x.Length == _moments.Length && weights.Length == x.Length);
        Terms* terms = _terms.Reserve(Capacity);
        _moments.AsSpan().Clear();
        fixed (
            double* from = points.X,
                fromWeights = points.Weights,
                moments = _moments
        )
        {
            for (int done = 0; done < points.X.Length; done += Capacity * T.Width)
            {
                int length = Math.Min(points.X.Length - done, Capacity * T.Width);
                Terms* end = Begin(from + done, fromWeights + done, length, middle, 1 / (halfWidth + 1e-100), terms);
                for (int degree = 0; degree < x.Length; degree += DegreesPerPass)
                {
                    AddMoments(terms, end, moments + degree);
                }
            }
        }

        WriteNodes(middle, halfWidth, x, weights);
    }

    /// <summary>The nodes are symmetric, so a mirrored pair has the same even terms and opposite odd ones.</summary>
    [MethodImpl(Stages<T>.Stage)]
    private void WriteNodes(double middle, double halfWidth, Span<double> x, Span<double> weights)
    {
        int half = x.Length / 2;
        fixed (
            double* moments = _moments,
                firstShare = _shares,
                positions = _positions
        )
        {
            for (int j = 0; j < half; j += 4)
            {
                Vector256<double> even = default,
                    odd = default;
                double* shares = firstShare + j;
                for (double* moment = moments; moment < moments + x.Length; moment += 2, shares += x.Length)
                {
                    even += Vector256.Load(shares) * moment[0];
                    odd += Vector256.Load(shares + half) * moment[1];
                }

                Vector256<double> offset = Vector256.Load(positions + j) * halfWidth;
                (Vector256.Create(middle) + offset).CopyTo(x[j..]);
                (Vector256.Create(middle) - offset).CopyTo(x[(half + j)..]);
                (even + odd).CopyTo(weights[j..]);
                (even - odd).CopyTo(weights[(half + j)..]);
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
            (terms->TwoT, terms->Even, terms->Odd) = (t + t, weight, weight * t);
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
            (terms->Even, terms->Odd) = (even, odd);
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
