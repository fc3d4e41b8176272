using Polyserial.Data.Levels;

namespace Polyserial.Data.Variables;

/// <summary>An ordinal column in some of its rows, without the levels that none of them has.</summary>
/// <param name="Levels">The levels that occur, in order.</param>
/// <param name="Positions">Each one's index among all the column's levels.</param>
/// <param name="Codes">Each row's index into <paramref name="Levels"/>, or -1.</param>
internal sealed record LevelsInUse(string[] Levels, int[] Positions, int[] Codes)
{
    private const int SparseBelow = 5;

    public static LevelsInUse Of(
        OrdinalVariable y,
        int[] rows,
        double[]? frequencies,
        RowGroup group,
        List<InputWarning> warnings
    )
    {
        int[] codes = RowDesign.Gather(y.Codes, rows);
        double[] totals = Totals(codes, frequencies, y.Levels.Length);
        int[] positions = [.. Enumerable.Range(0, totals.Length).Where(level => totals[level] > 0)];
        if (positions.Length < totals.Length)
        {
            codes = [.. codes];
            DistinctValues.Recode(codes, [.. totals.Select((_, level) => positions.IndexOf(level))]);
        }

        var used = new LevelsInUse(Array.ConvertAll(positions, level => y.Levels[level]), positions, codes);
        if (positions.Length > 0 && Array.Exists(totals, total => total < SparseBelow))
        {
            used.WarnOfRareLevels(y, group.Where, totals, warnings);
        }

        return used;
    }

    private static double[] Totals(int[] codes, double[]? frequencies, int levelCount)
    {
        double[] totals = new double[levelCount];
        for (int i = 0; i < codes.Length; i++)
        {
            if (codes[i] >= 0)
            {
                totals[codes[i]] += frequencies?[i] ?? 1;
            }
        }

        return totals;
    }

    private void WarnOfRareLevels(OrdinalVariable y, string where, double[] totals, List<InputWarning> warnings)
    {
        string[] absent = [.. y.Levels.Where((_, level) => totals[level] == 0)];
        string[] sparse = [.. y.Levels.Where((_, level) => totals[level] is > 0 and < SparseBelow)];
        string Subject(string[] levels) =>
            $"{(levels.Length == 1 ? "level" : "levels")} {Labels.List(levels)} of " + Labels.Quote(y.Name);
        WarningShare Share(string finding, string[] levels, string step) =>
            new(finding, y.Name, Labels.List(levels) + where, step);
        if (absent.Length > 0)
        {
            warnings.Add(
                "absent_level",
                $"Dropped {Subject(absent)}, which no row in use has{where}.",
                Share("levels that no row in use has are dropped", absent, "The other levels keep their order")
            );
        }

        if (sparse.Length > 0)
        {
            // Merging the levels of a binary column would leave nothing to correlate.
            (string which, string step) =
                Levels.Length > 2
                    ? ("a level", "--merge-levels joins a level with its neighbour")
                    : ("one of two levels", "Only more observations can make the estimate dependable");
            warnings.Add(
                "sparse_level",
                $"Fewer than {SparseBelow} observations have {Subject(sparse)}{where}. {step}.",
                Share($"fewer than {SparseBelow} observations have {which}", sparse, step)
            );
        }
    }
}
