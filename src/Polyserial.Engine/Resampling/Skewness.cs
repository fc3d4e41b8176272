namespace Polyserial.Engine.Resampling;

internal static class Skewness
{
    /// <summary>ΣL³/(6·(ΣL²)^1.5), with each L centred within its stratum; null where the values do not vary.</summary>
    public static double? Acceleration(IEnumerable<IEnumerable<(double Value, double Count)>> strata)
    {
        double second = 0,
            third = 0;
        double scale = strata.Max(stratum => stratum.Max(unit => Math.Abs(unit.Value)));
        foreach (IEnumerable<(double Value, double Count)> stratum in strata)
        {
            double mean = stratum.Sum(unit => unit.Value * unit.Count) / stratum.Sum(unit => unit.Count);
            foreach ((double value, double count) in stratum)
            {
                double centred = (value - mean) / scale;
                second += count * centred * centred;
                third += count * centred * centred * centred;
            }
        }

        return second > 0 ? third / (6 * Math.Pow(second, 1.5)) : null;
    }
}
