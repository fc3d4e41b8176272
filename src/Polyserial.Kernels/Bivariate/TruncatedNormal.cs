using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;
using Lane = Polyserial.Kernels.Lanes.VectorLane<double>;

namespace Polyserial.Kernels.Bivariate;

/// <summary>What is known of a standard normal z that lies between a and b.</summary>
internal static class TruncatedNormal
{
    /// <summary>
    /// Writes −log P for P = Φ(b) − Φ(a), and replaces a by E z = (φ(a) − φ(b))/P and b by the variance, which follows
    /// from E z² = 1 + (a·φ(a) − b·φ(b))/P. P is taken as at least 1e-12. The spans hold whole vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Describe(Span<double> a, Span<double> b, Span<double> surprises)
    {
        Span<Lane> lows = MemoryMarshal.Cast<double, Lane>(a);
        Span<Lane> highs = MemoryMarshal.Cast<double, Lane>(b);
        Span<Lane> logs = MemoryMarshal.Cast<double, Lane>(surprises);
        for (int i = 0; i < lows.Length; i++)
        {
            Lane atLow = NormalMargin<Lane>.Bell(lows[i]);
            Lane atHigh = NormalMargin<Lane>.Bell(highs[i]);
            Lane between = NormalMargin<Lane>.Below(highs[i], atHigh) - NormalMargin<Lane>.Below(lows[i], atLow);
            logs[i] = Lane.Max(between, Lane.Of(1e-12));
            Lane scale = Lane.Of(Constants.InverseSqrtTwoPi) / logs[i];
            Lane mean = (atLow - atHigh) * scale;
            Lane square = Lane.MulAdd((lows[i] * atLow) - (highs[i] * atHigh), scale, Lane.Of(1));
            highs[i] = Lane.Max(Lane.NegMulAdd(mean, mean, square), Lane.Of(0));
            lows[i] = mean;
        }

        foreach (ref Lane value in logs)
        {
            value = Lane.Of(-Constants.Ln2) * Elementary<Lane>.Log2(value);
        }
    }
}
