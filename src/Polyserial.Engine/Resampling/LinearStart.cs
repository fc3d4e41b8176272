using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Engine.Model;
using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Resampling;

/// <summary>
/// Moves the full-sample θ by a resample's summed influence. That is Newton's first step, for a few dot products in
/// place of an evaluation.
/// </summary>
/// <param name="shifts">For each parameter and point, how far one copy of the point moves the parameter.</param>
internal sealed class LinearStart(double[][] shifts)
{
    /// <summary>Past this the start is close anyway, and the shifts would take much memory.</summary>
    public const int MostPoints = 20_000;

    public IReadOnlyList<double[]> Shifts => shifts;

    public void Move(Span<double> theta, ReadOnlySpan<double> counts)
    {
        Span<double> move = stackalloc double[theta.Length];
        for (int i = 0; i < move.Length; i += 4)
        {
            // θ has at least four entries. The last four overlap those before them.
            int first = Math.Min(i, move.Length - 4);
            FourDots(shifts.AsSpan(first, 4), counts, move.Slice(first, 4));
        }

        Apply(theta, move);
    }

    /// <summary>Leaves θ as it is where the move is too large for a straight line to be trusted.</summary>
    public static void Apply(Span<double> theta, ReadOnlySpan<double> move)
    {
        bool isSmall = true;
        for (int i = 0; i < move.Length; i++)
        {
            isSmall &= i switch
            {
                Theta.Rho => Math.Abs(move[i]) < 0.5 * (ModelParameters.MaxRho - Math.Abs(theta[i])),
                Theta.Mu => move[i] * move[i] < theta[Theta.Sigma2],
                Theta.Sigma2 => Math.Abs(move[i]) < 0.5 * theta[i],
                _ => Math.Abs(move[i]) < 0.5
                    && (i == Theta.FirstThreshold || move[i - 1] - move[i] < 0.5 * (theta[i] - theta[i - 1])),
            };
        }

        if (isSmall)
        {
            Spans.AddScaled(theta, 1, move);
        }
    }

    /// <summary>Four sums side by side, so that none waits for its last addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourDots(ReadOnlySpan<double[]> rows, ReadOnlySpan<double> counts, Span<double> dots)
    {
        ReadOnlySpan<Vector<double>> times = MemoryMarshal.Cast<double, Vector<double>>(counts);
        ReadOnlySpan<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(rows[0].AsSpan())[..times.Length],
            b = MemoryMarshal.Cast<double, Vector<double>>(rows[1].AsSpan())[..times.Length],
            c = MemoryMarshal.Cast<double, Vector<double>>(rows[2].AsSpan())[..times.Length],
            d = MemoryMarshal.Cast<double, Vector<double>>(rows[3].AsSpan())[..times.Length];
        Vector<double> sumA = default,
            sumB = default,
            sumC = default,
            sumD = default;
        for (int i = 0; i < times.Length; i++)
        {
            sumA += a[i] * times[i];
            sumB += b[i] * times[i];
            sumC += c[i] * times[i];
            sumD += d[i] * times[i];
        }

        (dots[0], dots[1], dots[2], dots[3]) = (Vector.Sum(sumA), Vector.Sum(sumB), Vector.Sum(sumC), Vector.Sum(sumD));
    }
}
