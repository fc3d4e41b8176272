using MathNet.Numerics;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Numerics;

/// <summary>The standard normal distribution.</summary>
internal static class Normal
{
    public static double Density(double x) => Math.Exp(-0.5 * x * x) / Constants.Sqrt2Pi;

    public static double Cdf(double x) => 0.5 * SpecialFunctions.Erfc(-x / Constants.Sqrt2);

    public static double Quantile(double p) => HostNumbers.NormalQuantile(p);
}
