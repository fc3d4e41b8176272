using MathNet.Numerics;

namespace Polyserial.Kernels.Reference;

/// <summary>Normal probabilities far enough out that they underflow.</summary>
internal static class NormalTail
{
    /// <summary>For P = Φ(upper) − Φ(lower): log P, φ(lower)/P and φ(upper)/P.</summary>
    public static (double LogP, double AtLower, double AtUpper) Interval(double lower, double upper)
    {
        if (upper < 0)
        {
            (double logP, double atUpper, double atLower) = Interval(-upper, -lower);
            return (logP, atLower, atUpper);
        }

        if (lower < 0)
        {
            double p = 1 - Survival(upper) - Survival(-lower);
            return (Math.Log(p), Density(lower) / p, Density(upper) / p);
        }

        double densityRatio = Math.Exp(-(upper - lower) * (upper + lower) / 2);
        double overDensity = Math.Max(Mills(lower) - (densityRatio * Mills(upper)), 1e-60);
        return (LogDensity(lower) + Math.Log(overDensity), 1 / overDensity, densityRatio / overDensity);
    }

    public static double LogDensity(double x) => (-x * x / 2) - Constants.LogSqrt2Pi;

    /// <summary>(1 − Φ(x))/φ(x) for x ≥ 0; in the tail by Laplace's continued fraction.</summary>
    public static double Mills(double x)
    {
        if (x < 8)
        {
            return Survival(x) / Density(x);
        }

        double rest = x;
        for (int k = 20; k >= 1; k--)
        {
            rest = x + (k / rest);
        }

        return 1 / rest;
    }

    private static double Density(double x) => Math.Exp(LogDensity(x));

    private static double Survival(double x) => SpecialFunctions.Erfc(x / Constants.Sqrt2) / 2;
}
