namespace Polyserial.Engine.Matrix.Screening;

/// <summary>
/// Finds a bulk of rows that choose either end of each scale at random. They would pass for a wide spread, and they
/// fill the corners of every table, so they are kept out of the model. They are still judged like any row.
/// </summary>
internal static class RandomEnds
{
    private const int LeastItems = 6;
    private const double LeastShare = 0.03;

    public static int[] In(ScoredRows rows, int[] judged)
    {
        int[] items = Array.FindAll(rows.Columns, column => rows.Margins[column] is { IsGrid: false, Levels: > 3 });
        bool HasOnlyEnds(int row)
        {
            (int lowest, int highest) = (0, 0);
            foreach (int column in items)
            {
                int fromTop = rows.Margins[column]!.Levels - 1 - rows.Levels[column][row];
                if (fromTop > 0 && rows.Levels[column][row] > 0)
                {
                    return false;
                }

                (lowest, highest) = (lowest + (fromTop > 0 ? 1 : 0), highest + (fromTop == 0 ? 1 : 0));
            }

            return lowest > 0 && highest > 0 && lowest + highest >= LeastItems;
        }

        // At random, half of the answers are an item's rarer end. Honest rows at a floor give the commoner one.
        int[] found = Array.FindAll(judged, HasOnlyEnds);
        bool IsRarer(int column, int row) =>
            rows.Margins[column]!.Probabilities is var shares
            && rows.Levels[column][row] == (shares[0] < shares[^1] ? 0 : shares.Length - 1);
        bool areMany = found.Length > Math.Max(LeastShare * judged.Length, 5);
        double RarerShare(int row) => items.Count(column => IsRarer(column, row)) / (double)items.Length;
        return areMany && found.Average(RarerShare) > 0.35 ? found : [];
    }
}
