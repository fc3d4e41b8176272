namespace Polyserial.Data.Levels;

/// <summary>What one pass over a column's numbers shows. It spares most columns any closer look.</summary>
/// <param name="Count">How many cells hold a number.</param>
/// <param name="Least">The least, or infinity where there is none.</param>
/// <param name="AtLeast">How many have it.</param>
/// <param name="Greatest">The greatest.</param>
/// <param name="AtGreatest">How many have it.</param>
internal readonly record struct Extremes(int Count, double Least, int AtLeast, double Greatest, int AtGreatest)
{
    public static Extremes Of(double[] cells)
    {
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        int count = 0;
        int atLeast = 0;
        int atGreatest = 0;
        foreach (double cell in cells)
        {
            count += double.IsNaN(cell) ? 0 : 1;
            if (cell <= least)
            {
                atLeast = cell == least ? atLeast + 1 : 1;
                least = cell;
            }

            if (cell >= greatest)
            {
                atGreatest = cell == greatest ? atGreatest + 1 : 1;
                greatest = cell;
            }
        }

        return new(count, least, atLeast, greatest, atGreatest);
    }
}
