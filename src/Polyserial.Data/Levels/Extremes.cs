using System.Numerics;
using System.Runtime.InteropServices;

namespace Polyserial.Data.Levels;

/// <summary>What a quick pass over a column's numbers shows. It spares most columns any closer look.</summary>
/// <param name="Count">How many cells hold a number.</param>
/// <param name="Least">The least, or infinity where there is none.</param>
/// <param name="AtLeast">How many have it.</param>
/// <param name="Greatest">The greatest.</param>
/// <param name="AtGreatest">How many have it.</param>
internal readonly record struct Extremes(int Count, double Least, int AtLeast, double Greatest, int AtGreatest)
{
    public static Extremes Of(double[] cells)
    {
        ReadOnlySpan<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(cells);
        ReadOnlySpan<double> rest = cells.AsSpan(whole.Length * Vector<double>.Count);
        Vector<double> lows = new(double.PositiveInfinity),
            highs = new(double.NegativeInfinity);
        foreach (Vector<double> some in whole)
        {
            // A comparison with NaN is false, which passes over it.
            lows = Vector.ConditionalSelect(Vector.LessThan(some, lows), some, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(some, highs), some, highs);
        }

        (double least, double greatest) = (lows[0], highs[0]);
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            (least, greatest) = (Math.Min(least, lows[lane]), Math.Max(greatest, highs[lane]));
        }

        foreach (double cell in rest)
        {
            (least, greatest) = (double.MinNumber(least, cell), double.MaxNumber(greatest, cell));
        }

        // A true comparison is −1.
        Vector<long> numbers = default,
            atLows = default,
            atHighs = default;
        foreach (Vector<double> some in whole)
        {
            numbers -= Vector.Equals(some, some);
            atLows -= Vector.Equals(some, new Vector<double>(least));
            atHighs -= Vector.Equals(some, new Vector<double>(greatest));
        }

        return new(
            (int)Vector.Sum(numbers) + rest.Length - rest.Count(double.NaN),
            least,
            (int)Vector.Sum(atLows) + rest.Count(least),
            greatest,
            (int)Vector.Sum(atHighs) + rest.Count(greatest)
        );
    }
}
