using System.Runtime.CompilerServices;

namespace Polyserial.Data.Variables;

/// <summary>Makes pairs by pairwise deletion, copying a column only where rows are left out.</summary>
internal sealed class PairMaker(RowDesign design)
{
    public Pair Make(ContinuousVariable x, OrdinalVariable y, RowGroup group)
    {
        int[] rows = CompleteRows(x.Values, y.Codes, group.Rows);
        List<InputWarning> warnings = [.. x.Warnings, .. y.Warnings];
        if (x.FewValues < y.Levels.Length && y.Levels.Length > KindInference.MostOrdinalLevels)
        {
            warnings.Add(
                "columns_swapped",
                $"--x and --y may be swapped: {Labels.Quote(x.Name)} has {x.FewValues} distinct values and "
                    + $"{Labels.Quote(y.Name)} has {y.Levels.Length}. The continuous column goes to --x."
            );
        }

        long dropped = design.CountDropped(group, rows, warnings);
        double[]? frequencies = design.Frequencies(rows);
        var used = LevelsInUse.Of(y, rows, frequencies, group, warnings);
        return new Pair
        {
            XName = x.Name,
            YName = y.Name,
            GroupColumn = group.Column,
            Group = group.Name,
            X = RowDesign.Gather(x.Values, rows),
            Y = used.Codes,
            Levels = used.Levels,
            LevelPositions = used.Positions,
            ColumnLevelCount = y.Levels.Length,
            Rows = rows,
            Frequencies = frequencies,
            SamplingWeights = design.SamplingWeights(rows),
            Clusters = design.Clusters(rows),
            Dropped = dropped,
            CodedWarnings = warnings,
        };
    }

    private int[] CompleteRows(double[] x, int[] y, int[] rows)
    {
        int complete = 0;
        foreach (int row in rows)
        {
            complete += IsComplete(x, y, row - 1) ? 1 : 0;
        }

        if (complete == rows.Length)
        {
            return rows;
        }

        int[] kept = new int[complete];
        complete = 0;
        foreach (int row in rows)
        {
            if (IsComplete(x, y, row - 1))
            {
                kept[complete++] = row;
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsComplete(double[] x, int[] y, int index) =>
        !double.IsNaN(x[index]) && y[index] >= 0 && design.Admits(index);
}
