using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// The scores are (1 − u², −u, −uv, 1 − v², −v), so every sum of the Pearson model is made of the fifteen moments
/// Σe·uⁱvʲ with i + j ≤ 4. They are named by i and j.
/// </summary>
internal static class PearsonMoments<T>
    where T : unmanaged, IVectorLane<T>
{
    private const int Tile = 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(PearsonEvaluation points)
    {
        ReadOnlySpan<T> x = MemoryMarshal.Cast<double, T>(points.X),
            y = MemoryMarshal.Cast<double, T>(points.Y),
            weights = MemoryMarshal.Cast<double, T>(points.Weights);
        Span<T> u = stackalloc T[Tile],
            v = stackalloc T[Tile],
            e = stackalloc T[Tile];
        Span<double> m = stackalloc double[25];
        m.Clear();
        for (int first = 0; first < x.Length; first += Tile)
        {
            int count = Math.Min(Tile, x.Length - first);
            Weigh(points, x.Slice(first, count), y[first..], weights[first..], u, v, e);
            for (int j = 0; j <= 4; j++)
            {
                AddPowers(u[..count], v, e, m.Slice(5 * j, 5));
            }
        }

        Combine(m, points);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Weigh(
        PearsonEvaluation points,
        ReadOnlySpan<T> x,
        ReadOnlySpan<T> y,
        ReadOnlySpan<T> weights,
        Span<T> u,
        Span<T> v,
        Span<T> e
    )
    {
        Whitening at = points.At;
        T most = T.Of(Whitening.Furthest),
            least = T.Of(-Whitening.Furthest),
            decay = T.Of(-0.5 * Constants.Log2E * points.Alpha);
        for (int i = 0; i < x.Length; i++)
        {
            u[i] = T.Max(T.Min(T.Horner(x[i], T.Of(at.UX), at.U0), most), least);
            v[i] = T.Max(T.Min(T.MulAdd(x[i], T.Of(at.VX), T.Horner(y[i], T.Of(at.VY), at.V0)), most), least);
            e[i] = weights[i] * Elementary<T>.Exp2(T.Max(decay * T.MulAdd(u[i], u[i], v[i] * v[i]), least));
        }
    }

    /// <summary>Adds Σe·uⁱ for i up to 4, and multiplies e by v for the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPowers(ReadOnlySpan<T> u, ReadOnlySpan<T> v, Span<T> e, Span<double> sums)
    {
        T m0 = T.Of(0),
            m1 = m0,
            m2 = m0,
            m3 = m0,
            m4 = m0;
        for (int i = 0; i < u.Length; i++)
        {
            T square = u[i] * u[i],
                second = e[i] * square;
            m0 += e[i];
            m1 = T.MulAdd(e[i], u[i], m1);
            m2 += second;
            m3 = T.MulAdd(second, u[i], m3);
            m4 = T.MulAdd(second, square, m4);
            e[i] *= v[i];
        }

        sums[0] += T.Sum(m0);
        sums[1] += T.Sum(m1);
        sums[2] += T.Sum(m2);
        sums[3] += T.Sum(m3);
        sums[4] += T.Sum(m4);
    }

    private static void Combine(ReadOnlySpan<double> m, PearsonEvaluation points)
    {
        double m00 = m[0];
        double m10 = m[1];
        double m20 = m[2];
        double m30 = m[3];
        double m40 = m[4];
        double m01 = m[5];
        double m11 = m[6];
        double m21 = m[7];
        double m31 = m[8];
        double m02 = m[10];
        double m12 = m[11];
        double m22 = m[12];
        double m03 = m[15];
        double m13 = m[16];
        double m04 = m[20];
        double alpha = points.Alpha;
        double[] s = points.Scores,
            h = points.Curvature;
        points.Total = m00;
        s[0] = m00 - m20;
        s[1] = -m10;
        s[2] = -m11;
        s[3] = m00 - m02;
        s[4] = -m01;
        h[0] = (alpha * (m00 - (2 * m20) + m40)) - m00 - m20;
        h[5] = (alpha * (m30 - m10)) - m10;
        h[6] = (alpha * m20) - m00;
        h[10] = alpha * (m31 - m11);
        h[11] = alpha * m21;
        h[12] = (alpha * m22) - m20;
        h[15] = alpha * (m00 - m20 - m02 + m22);
        h[16] = alpha * (m12 - m10);
        h[17] = (alpha * (m13 - m11)) - m11;
        h[18] = (alpha * (m00 - (2 * m02) + m04)) - m00 - m02;
        h[20] = alpha * (m21 - m01);
        h[21] = alpha * m11;
        h[22] = (alpha * m12) - m10;
        h[23] = (alpha * (m03 - m01)) - m01;
        h[24] = (alpha * m02) - m00;
    }
}
