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
/// j the weight (m₀ + 2·Σ m_k·cos kθ_j)/n, from the points' Chebyshev moments m_k = Σ w·T_k(t). The signs of
/// <see cref="ChebyshevMoments{T}"/> are undone here.
/// </remarks>
internal sealed unsafe class ChebyshevNodes
{
    private readonly PinnedBuffer _terms = new();
    private readonly double[] _positions;
    private readonly double[] _moments;

    // For each degree, what its moment gives to the weight of each node above 0.
    private readonly double[] _shares;

    public ChebyshevNodes(int count)
    {
        Debug.Assert(count % 8 == 0, "Each half of the nodes is made four at a time.");
        _positions = new double[count / 2];
        _moments = new double[count];
        _shares = new double[count * count / 2];
        for (int j = 0; j < count / 2; j++)
        {
            double angle = Math.PI * (j + 0.5) / count;
            _positions[j] = Math.Cos(angle);
            for (int k = 0; k < count; k++)
            {
                int sign = k % 4 < 2 ? 1 : -1;
                _shares[(k * count / 2) + j] = (k == 0 ? 1 : 2 * sign) * Math.Cos(k * angle) / count;
            }
        }
    }

    /// <summary>Writes the nodes for those of the points that lie within middle ± halfWidth.</summary>
    public void Write(PointSpan points, double middle, double halfWidth, Span<double> x, Span<double> weights)
    {
        Debug.Assert(x.Length == _moments.Length && weights.Length == x.Length);
        if (SimdEvaluator.UsesAvx512)
        {
            ChebyshevMoments<Avx512Lane<float>>.Write(points, middle, halfWidth, _moments, _terms);
        }
        else
        {
            ChebyshevMoments<VectorLane<float>>.Write(points, middle, halfWidth, _moments, _terms);
        }

        WriteNodes(middle, halfWidth, x, weights);
    }

    /// <summary>The nodes are symmetric, so a mirrored pair has the same even terms and opposite odd ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
}
