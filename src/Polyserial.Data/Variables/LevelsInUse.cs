using Polyserial.Data.Levels;

namespace Polyserial.Data.Variables;

/// <summary>An ordinal column in some of its rows, without the levels that none of them has.</summary>
/// <param name="Levels">The levels that occur, in order.</param>
/// <param name="Positions">Each one's index among all the column's levels.</param>
/// <param name="Codes">Each row's index into <paramref name="Levels"/>, or -1.</param>
internal sealed record LevelsInUse(string[] Levels, int[] Positions, int[] Codes)
{
    public const int SparseBelow = 5;

    public static LevelsInUse Of(
        OrdinalVariable y,
        int[] rows,
        double[]? frequencies,
        RowGroup group,
        List<Warning> warnings
    )
    {
        int[] codes = RowDesign.Gather(y.Codes, rows);
        double[] totals =
            codes == y.Codes && frequencies is null && y.Counts is { } counts
                ? Array.ConvertAll(counts, count => (double)count)
                : Totals(codes, frequencies, y.Levels.Length);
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

    private void WarnOfRareLevels(OrdinalVariable y, string where, double[] totals, List<Warning> warnings)
    {
        string[] absent = [.. y.Levels.Where((_, level) => totals[level] == 0)];
        string[] sparse = [.. y.Levels.Where((_, level) => totals[level] is > 0 and < SparseBelow)];
        string Subject(string[] levels) =>
            $"{(levels.Length == 1 ? "level" : "levels")} {Labels.List(levels)} of " + Labels.Quote(y.Name);
        if (absent.Length > 0)
        {
            const string Finding = "levels that no row in use has are dropped";
            WarningShare share = new(Finding, y.Name, Labels.List(absent) + where, "The other levels keep their order");
            warnings.Add("absent_level", $"Dropped {Subject(absent)}, which no row in use has{where}.", share);
        }

        if (sparse.Length > 0)
        {
            // Merging the levels of a binary column would leave nothing to correlate.
            bool canMerge = Levels.Length > 2;
            Phrase step = canMerge
                ? Phrase.From($"{Setting.MergeLevels} joins a level with its neighbour")
                : "Only more observations can make the estimate dependable";
            string which = canMerge ? "a level" : "one of two levels";
            string finding = $"fewer than {SparseBelow} observations have {which}";
            Phrase evidence = $"Fewer than {SparseBelow} observations have {Subject(sparse)}{where}";
            WarningShare share = new(finding, y.Name, Labels.List(sparse) + where, step);
            warnings.Add(InputWarnings.Shared("sparse_level", evidence, share));
        }
    }
}
