using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;
using Lane = Polyserial.Kernels.Lanes.VectorLane<double>;

namespace Polyserial.Engine.Sem;

/// <summary>
/// Many intervals (a, b) of the standard normal, each with probability P. Fill both ends, which may be infinite, and
/// evaluate. The arrays are padded to whole vectors.
/// </summary>
internal sealed class NormalSlices(int count)
{
    // An end this far beyond both 0 and the other end adds nothing to P.
    private const double Far = 40;

    public double[] Low { get; } = Padded(count);

    public double[] High { get; } = Padded(count);

    /// <summary>φ(a)/P.</summary>
    public double[] AtLow { get; } = Padded(count);

    /// <summary>φ(b)/P.</summary>
    public double[] AtHigh { get; } = Padded(count);

    public double[] Log2Probability { get; } = Padded(count);

    public static double[] Padded(int count) => new double[(count + Lane.Width - 1) / Lane.Width * Lane.Width];

    public static Span<Lane> Lanes(double[] values) => MemoryMarshal.Cast<double, Lane>(values.AsSpan());

    /// <summary>Leaves the ends finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        Span<Lane> low = Lanes(Low);
        Span<Lane> high = Lanes(High);
        Span<Lane> atLow = Lanes(AtLow);
        Span<Lane> atHigh = Lanes(AtHigh);
        Span<Lane> logs = Lanes(Log2Probability);
        Lane zero = Lane.Of(0);
        Lane half = Lane.Of(0.5);
        for (int i = 0; i < low.Length; i++)
        {
            Lane a = low[i] = Lane.Max(low[i], Lane.Min(high[i], zero) - Lane.Of(Far));
            Lane b = high[i] = Lane.Min(high[i], Lane.Max(a, zero) + Lane.Of(Far));
            var cell = Cell<Lane>.Inner(zero, zero, half * (a + b), Lane.Max(half * (b - a), zero));
            atLow[i] = cell.A;
            atHigh[i] = cell.B;
            logs[i] = Cell<Lane>.Log2Density(cell.Mass, cell.Log2Factor) + Lane.Of(Constants.Log2SqrtTwoPi);
        }
    }
}
