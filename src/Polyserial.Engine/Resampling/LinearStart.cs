using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Polyserial.Kernels.Lanes;
using Polyserial.Kernels.Rules;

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

    private const int Group = 8;

    // Floats are enough for a start, and leave room in the cache for the fit. Each parameter's are in units of its
    // largest, so that the units of x cannot overflow a float.
    private readonly double[] _units = Array.ConvertAll(shifts, own => own.Max(Math.Abs));
    private float[]? _interleaved;

    public IReadOnlyList<double[]> Shifts => shifts;

    public void Move(Span<double> theta, ReadOnlySpan<double> counts)
    {
        ReadOnlySpan<Vector<float>> all = MemoryMarshal.Cast<float, Vector<float>>(_interleaved ??= Interleaved());
        Span<double> move = stackalloc double[theta.Length + Group];
        int perGroup = Group * counts.Length / Vector<float>.Count;
        for (int first = 0; first < theta.Length; first += Group)
        {
            Dots(all.Slice(first / Group * perGroup, perGroup), counts, move[first..]);
        }

        for (int i = 0; i < theta.Length; i++)
        {
            move[i] *= _units[i];
        }

        Start<HostNumbers>.Shift(theta, theta.Length, move);
    }

    /// <summary>A group's sums side by side, so that none waits for its last addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Dots(ReadOnlySpan<Vector<float>> group, ReadOnlySpan<double> counts, Span<double> dots)
    {
        ReadOnlySpan<Vector<double>> times = MemoryMarshal.Cast<double, Vector<double>>(counts);
        Vector<float> a = default, b = a, c = a, d = a, e = a, f = a, g = a, h = a;
        for (; times.Length >= 2 && group.Length >= Group; times = times[2..], group = group[Group..])
        {
            Vector<float> own = Vector.Narrow(times[0], times[1]);
            a = Vector.MultiplyAddEstimate(group[0], own, a);
            b = Vector.MultiplyAddEstimate(group[1], own, b);
            c = Vector.MultiplyAddEstimate(group[2], own, c);
            d = Vector.MultiplyAddEstimate(group[3], own, d);
            e = Vector.MultiplyAddEstimate(group[4], own, e);
            f = Vector.MultiplyAddEstimate(group[5], own, f);
            g = Vector.MultiplyAddEstimate(group[6], own, g);
            h = Vector.MultiplyAddEstimate(group[7], own, h);
        }

        LaneSums<VectorLane<float>>.Of(new(a), new(b), new(c), new(d)).CopyTo(dots);
        LaneSums<VectorLane<float>>.Of(new(e), new(f), new(g), new(h)).CopyTo(dots[4..]);
    }

    /// <summary>Group by group of parameters, and within a group vector by vector of points.</summary>
    private float[] Interleaved()
    {
        int width = Vector<float>.Count;
        int points = shifts[0].Length;
        float[] values = new float[(shifts.Length + Group - 1) / Group * Group * points];
        for (int i = 0; i < shifts.Length; i++)
        {
            int first = (i / Group * Group * points) + (i % Group * width);
            for (int point = 0; point < points; point++)
            {
                // Tiny shifts become 0, not slow denormals.
                double shift = shifts[i][point] / _units[i];
                values[first + (point / width * Group * width) + (point % width)] =
                    Math.Abs(shift) > 1e-20 ? (float)shift : 0;
            }
        }

        return values;
    }
}
