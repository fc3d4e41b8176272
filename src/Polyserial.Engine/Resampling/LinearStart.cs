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

    // Floats are enough for a start, and leave room in the cache for the fit.
    private readonly NarrowShifts[] _narrowed = Array.ConvertAll(shifts, own => new NarrowShifts(own));

    public IReadOnlyList<double[]> Shifts => shifts;

    public void Move(Span<double> theta, ReadOnlySpan<double> counts)
    {
        Span<double> move = stackalloc double[theta.Length];
        for (int i = 0; i < move.Length; i += 4)
        {
            // θ has at least four entries. The last four overlap those before them.
            int first = Math.Min(i, move.Length - 4);
            FourDots(_narrowed.AsSpan(first, 4), counts, move.Slice(first, 4));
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
    private static void FourDots(ReadOnlySpan<NarrowShifts> rows, ReadOnlySpan<double> counts, Span<double> dots)
    {
        ReadOnlySpan<Vector<double>> times = MemoryMarshal.Cast<double, Vector<double>>(counts);
        ReadOnlySpan<Vector<float>> a = rows[0].Vectors,
            b = rows[1].Vectors[..a.Length],
            c = rows[2].Vectors[..a.Length],
            d = rows[3].Vectors[..a.Length];
        Vector<float> sumA = default,
            sumB = default,
            sumC = default,
            sumD = default;
        for (int i = 0; i < a.Length; i++)
        {
            Vector<float> own = Vector.Narrow(times[2 * i], times[(2 * i) + 1]);
            sumA += a[i] * own;
            sumB += b[i] * own;
            sumC += c[i] * own;
            sumD += d[i] * own;
        }

        dots[0] = rows[0].Unit * Vector.Sum(sumA);
        dots[1] = rows[1].Unit * Vector.Sum(sumB);
        dots[2] = rows[2].Unit * Vector.Sum(sumC);
        dots[3] = rows[3].Unit * Vector.Sum(sumD);
    }

    /// <summary>
    /// One parameter's shifts, in units of the largest, so that the units of x cannot overflow a float.
    /// </summary>
    private sealed class NarrowShifts
    {
        private readonly float[] _values;

        public NarrowShifts(double[] shifts)
        {
            foreach (double shift in shifts)
            {
                Unit = Math.Max(Unit, Math.Abs(shift));
            }

            _values = new float[shifts.Length];
            for (int i = 0; i < shifts.Length; i++)
            {
                // Tiny shifts become 0, not slow denormals.
                _values[i] = Math.Abs(shifts[i]) > 1e-20 * Unit ? (float)(shifts[i] / Unit) : 0;
            }
        }

        public double Unit { get; }

        public ReadOnlySpan<Vector<float>> Vectors => MemoryMarshal.Cast<float, Vector<float>>(_values.AsSpan());
    }
}
