namespace Polyserial.Kernels;

internal readonly record struct Spread(double Location, double Scale)
{
    /// <summary>Whether σ⁴, which a covariance holds, is a number.</summary>
    public bool IsInRange => Scale is > 1e-70 and < 1e70;

    public Extent Within(double scales) => new(Location - (scales * Scale), Location + (scales * Scale));
}

internal readonly record struct Extent(double Min, double Max)
{
    public static Extent Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public static Extent Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => Max - Min;

    public double Middle => 0.5 * (Min + Max);
}

/// <summary>Weighted sums of 1, x − origin and (x − origin)².</summary>
internal readonly record struct PowerSums(double Weight, double First, double Second)
{
    /// <summary>The mean and standard deviation, which are exact only if the mean is near the origin.</summary>
    public Spread About(double origin)
    {
        double shift = First / Weight;
        return new(origin + shift, Math.Sqrt(Math.Max((Second / Weight) - (shift * shift), 0)));
    }
}
