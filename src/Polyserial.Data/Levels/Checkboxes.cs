using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>
/// SurveyMonkey and Qualtrics leave an unticked box blank, just as they do a question that was not seen.
/// </summary>
internal static class Checkboxes
{
    private const int LeastOfEach = 5;

    /// <summary>A warning for a column that has only this value, if it looks like a box's tick.</summary>
    public static InputWarning[] Warn(Column column, DistinctValue only)
    {
        int blanks = column.Cells.Count(cell => double.IsNaN(cell) && Column.LabelIndex(cell) < 0);
        if ((only.IsNumber && only.Number != 1) || Math.Min(blanks, column.Cells.Length - blanks) < LeastOfEach)
        {
            return [];
        }

        const string Step = "If a blank means unticked, fill in 0 for those who saw the question";
        string evidence = $"{Labels.Quote(only.Name)} and {blanks} blanks";
        return
        [
            new InputWarning(
                "ticks_and_blanks",
                $"Column {Labels.Quote(column.Name)} has only {evidence}, which are read as missing, so it does not "
                    + $"vary. {Step}.",
                new("there is one value beside blanks, which are read as missing", column.Name, evidence, Step)
            ),
        ];
    }
}
