using ILGPU;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>Every so many doubles of a buffer. Its functions are our own, as ILGPU's are slow and inexact.</summary>
internal readonly struct DeviceNumbers(ArrayView<double> buffer, int first, int stride) : INumbers
{
    public ref double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref buffer[first + (index * stride)];
    }

    [MethodImpl(AggressiveInlining)]
    public static double Max(double left, double right) => Math.Max(left, right);

    /// <summary>To a relative error of 1e-15 + 2e-16·|x|, for |x| up to 690. Beyond that it stays as there.</summary>
    public static double Exp(double x)
    {
        var power = new ScalarLane(Math.Max(Math.Min(x, 690), -690) * Constants.Log2E);
        ScalarLane whole = ScalarLane.Round(power),
            rest = power - whole;
        return ScalarLane.PowerOfTwo(whole).Value * ((rest * Polynomials<ScalarLane>.Exp2Slope(rest)).Value + 1);
    }

    public static double Log(double x) => Elementary<ScalarLane>.Log2(new(x)).Value * Constants.Ln2;

    /// <summary>
    /// To 1e-8: formula 26.2.23 of Abramowitz and Stegun, and one step of Halley's method. With the tail Q, Newton's
    /// step is d = (Q(x) − q)/φ(x), and Halley's is d/(1 − xd/2).
    /// </summary>
    public static double NormalQuantile(double p)
    {
        double q = Math.Min(p, 1 - p),
            t = Math.Sqrt(-2 * Log(q));
        double above = (((0.010328 * t) + 0.802853) * t) + 2.515517,
            below = (((((0.001308 * t) + 0.189269) * t) + 1.432788) * t) + 1;
        var x = new ScalarLane(t - (above / below));
        double tail = (Polynomials<ScalarLane>.TailNumerator(x) / Polynomials<ScalarLane>.TailDenominator(x)).Value;
        double newton = (tail - (q * Exp(0.5 * x.Value * x.Value))) * (1 / Constants.InverseSqrtTwoPi);
        double distance = x.Value + (newton / (1 - (0.5 * x.Value * newton)));
        return p < 0.5 ? -distance : distance;
    }

    [MethodImpl(AggressiveInlining)]
    public DeviceNumbers From(int index) => new(buffer, first + (index * stride), stride);

    [MethodImpl(AggressiveInlining)]
    public void CopyTo(DeviceNumbers target, int count)
    {
        for (int i = 0; i < count; i++)
        {
            target[i] = this[i];
        }
    }
}
