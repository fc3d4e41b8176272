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

    /// <summary>Leaves θ as it is where the move is too large for a straight line to be trusted.</summary>
    public void Move(Span<double> theta, ReadOnlySpan<double> counts)
    {
        Span<double> move = stackalloc double[theta.Length];
        bool isSmall = true;
        for (int i = 0; i < move.Length; i++)
        {
            move[i] = Dot(shifts[i], counts);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(left),
            b = MemoryMarshal.Cast<double, Vector<double>>(right);
        Vector<double> sum = default;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return Vector.Sum(sum);
    }
}
