using System.Numerics;
using Polyserial.Kernels.Formula;
using static Polyserial.Kernels.Formula.Constants;
using Lane = Polyserial.Kernels.Lanes.VectorLane<double>;

namespace Polyserial.Kernels.Simd;

/// <summary>The standard normal at several points at once, in the time that MathNet takes for one.</summary>
internal static class NormalValues
{
    /// <summary>Replaces each x by Φ(x), and writes φ(x). Both spans are padded as a point set is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(Span<double> x, Span<double> densities)
    {
        for (int i = 0; i < x.Length; i += Lane.Width)
        {
            var at = new Lane(new(x[i..]));
            Lane distance = Lane.Min(Lane.Abs(at), Lane.Of(1e9));
            Lane height = Elementary<Lane>.Exp2(distance * distance * Lane.Of(-0.5 * Log2E));
            Lane tail = Polynomials<Lane>.TailNumerator(distance) / Polynomials<Lane>.TailDenominator(distance);
            tail *= height;
            Unsafe.BitCast<Lane, Vector<double>>(Lane.IfLess(at, Lane.Of(0), tail, Lane.Of(1) - tail)).CopyTo(x[i..]);
            Unsafe.BitCast<Lane, Vector<double>>(height * Lane.Of(InverseSqrtTwoPi)).CopyTo(densities[i..]);
        }
    }
}
