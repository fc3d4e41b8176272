namespace Polyserial.Data.Levels;

/// <summary>Finds runs of nines, such as 9999 or 99998, that are far commoner than the numbers around them.</summary>
internal static class RepeatedCodes
{
    private const int Repeated = 3;
    private const int Reach = 10;
    private const int BelowAllRuns = 990;

    public static bool AreRuledOut(Extremes ends) => ends.Greatest <= BelowAllRuns;

    public static List<double> Among(double[] values)
    {
        var found = new List<double>();
        if (RunsOfNines(values) is not { } runs)
        {
            return found;
        }

        // Where prices end in 99, so may one of 9999.
        int likePrices = values.Count(value => value % 100 == 99 && !runs.ContainsKey(value));
        foreach ((double run, int count) in runs.Where(run => run.Value >= Repeated && run.Value > likePrices))
        {
            int nearby = values
                .Where(value => Math.Abs(value - run) <= Reach && value % 10 != 0 && !runs.ContainsKey(value))
                .CountBy(value => value)
                .Select(neighbour => neighbour.Value)
                .DefaultIfEmpty()
                .Max();
            found.AddRange(count >= Repeated * (nearby + 1) ? [run] : []);
        }

        return found;
    }

    private static Dictionary<double, int>? RunsOfNines(double[] values)
    {
        Dictionary<double, int>? runs = null;
        foreach (double value in values)
        {
            if (
                value is > BelowAllRuns and < 1e15
                && (long)value % 1000 >= 996
                && Math.Pow(10, Math.Ceiling(Math.Log10(value))) - value is 1 or 2 or 3 or 4
            )
            {
                runs ??= [];
                runs[value] = runs.GetValueOrDefault(value) + 1;
            }
        }

        return runs;
    }
}
