using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Reads the column that says which imputed data set each row of a long table belongs to.</summary>
internal static class ImputedSets
{
    /// <summary>What mice, SPSS, SAS and Stata call that column, and what R makes of the last two.</summary>
    private static readonly string[] Names =
        [".imp", "imputation_", "_imputation_", "_mi_m", "x_imputation_", "x_mi_m"];

    /// <summary>The indexes of the rows of the set that comes first.</summary>
    public static int[] RowsOfFirst(Column column)
    {
        long Bits(int row) => BitConverter.DoubleToInt64Bits(column.Cells[row]);
        return [.. Enumerable.Range(0, column.Cells.Length).Where(row => Bits(row) == Bits(0))];
    }

    /// <summary>For a column of a table that is read as one data set.</summary>
    public static void WarnIfUnused(Column column, List<Warning> warnings)
    {
        if (
            !column.Request.IsKey
            && Names.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
            && DistinctValues.Of(column, Limits.Groups) is { Values.Length: > 1 and int sets }
        )
        {
            Phrase text = column.Sentence(
                $"seems to number {sets} imputed data sets. Read as one, they count each row {sets} times, so the "
                    + $"standard errors are far too small. To pool them, add"
            );
            warnings.Add("possible_imputations", text.WithFix(Remedy.Use(Setting.Imputation, column.Request.Handle)));
        }
    }

    /// <summary>Each row's set, or −1 in the original data, which mice, SPSS and Stata number 0.</summary>
    public static int[] Of(Column column, Variable[] variables, List<Warning> warnings)
    {
        Phrase advice = $"Give {Setting.Imputation} the column that numbers the imputed data sets, each in full.";
        DistinctValues sets =
            DistinctValues.Of(column, Limits.Groups) ?? throw column.Error($"has too many distinct values. {advice}");
        if (Array.IndexOf(sets.Codes, -1) is >= 0 and int blank)
        {
            throw column.Error($"has no value in {column.Places.Describe(blank)}. {advice}");
        }

        if (Array.FindIndex(sets.Counts, count => count != sets.Counts[0]) is >= 0 and int other)
        {
            throw column.Error(
                $"is {Labels.Quote(sets.Values[0].Name)} in {Labels.Count(sets.Counts[0], "row")} and "
                    + $"{Labels.Quote(sets.Values[other].Name)} in {sets.Counts[other]:N0}. {advice}"
            );
        }

        // Some number their imputations from 0, so it is the missing values that tell the original.
        long[] lacking = new long[sets.Values.Length];
        foreach (Variable variable in variables)
        {
            for (int row = 0; row < sets.Codes.Length; row++)
            {
                bool lacks = variable is OrdinalVariable y
                    ? y.Codes[row] < 0
                    : double.IsNaN(((ContinuousVariable)variable).Values[row]);
                lacking[sets.Codes[row]] += lacks ? 1 : 0;
            }
        }

        int original = Array.FindIndex(sets.Values, set =>
            set.Number == 0 || set.Words.StartsWith("original", StringComparison.Ordinal)
        );
        if (original < 0 || lacking[original] == lacking.Min())
        {
            return sets.Codes;
        }

        warnings.Add(
            "original_data_left_out",
            $"Left out the rows where {Labels.Quote(column.Name)} is {Labels.Quote(sets.Values[original].Name)}. They "
                + $"have more missing values than the others, and are taken for the data before imputation."
        );
        return Array.ConvertAll(sets.Codes, set => set == original ? -1 : set);
    }
}
