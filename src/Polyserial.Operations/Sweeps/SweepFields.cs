using Polyserial.Engine.Simulation;

namespace Polyserial.Operations.Sweeps;

/// <summary>A sweep and its draws as R and Python hold them. A table is a record of columns.</summary>
internal static class SweepFields
{
    // For the managed columns, the reply and the host's copy, each of some twenty columns.
    private const double BytesPerFit = 500;

    public static void RequireRoomForFits(double count)
    {
        const string Advice = "Set `fits` to false, and read them from the folder's Parquet files.";
        BadArgument.ThrowIf(count > Array.MaxLength, $"{count:N0} fits are too many for one table. {Advice}");
        MemoryBudget.Require(BytesPerFit * count, $"{count:N0} fits", Advice);
    }

    public static Fields Of(SweepSummary summary, bool withFits, CancellationToken cancellation)
    {
        IReadOnlyList<SimulationCell> cells = summary.Cells;
        string[] varying = SweepSentences.Varying(CellFields.DataFactors, cells);
        Fields table = [.. CellFields.All.Select(name => (name, ColumnOf([.. cells.Select(cell => cell[name])])))];
        return new()
        {
            { "name", summary.Design.Name },

            // Without the program's own generator, the design would draw other data.
            { "design", cells[0].Generator is null ? summary.Design.Toml : null },
            { "reps", summary.Design.Repetitions },
            { "seed", summary.Design.Seed },
            { "precision", summary.Precision.ChoiceName() },
            { "backends", summary.Backends.ToArray() },
            { "complete", summary.IsComplete },
            { "missing", summary.Missing.ToArray() },
            { "cells", table },
            { "fits", withFits ? FitsOf(summary, cancellation) : null },
            { "data_factors", varying },
            { "fit_factors", SweepSentences.Varying(CellFields.FitFactors, cells) },
            { "axis", SweepSentences.AxisOf(varying) },
            { "heading", SweepSentences.Heading(summary).ToArray() },
            { "notes", SweepSentences.LeftOut(summary).Concat(SweepSentences.Missing(summary)).ToArray() },
        };
    }

    public static Fields Draws(SimulationDesign design, int condition, int first, int count, CancellationToken stop)
    {
        DrawnTable table = design.DrawTable(condition, first);
        MemoryBudget.Require(
            3.0 * sizeof(double) * table.Rows * table.Names.Count * count,
            $"{count:N0} data sets of {table.Rows:N0} rows",
            "Draw fewer at a time, with `reps` and `first`."
        );
        Fields DataSet(int repetition)
        {
            stop.ThrowIfCancellationRequested();
            DrawnTable own = repetition == first ? table : design.DrawTable(condition, repetition);
            return [.. own.Names.Select((name, column) => (name, own.GetColumn(column)))];
        }

        return new()
        {
            { "sets", Enumerable.Range(first, count).Select(DataSet).ToArray<object>() },
            { "levels", table.LevelCounts.ToArray() },
            { "contaminated", table.ContaminatedRows },
        };
    }

    private static Fields FitsOf(SweepSummary summary, CancellationToken cancellation)
    {
        RequireRoomForFits(summary.Cells.Sum(cell => (double)cell.Repetitions * cell.Entries));
        return
        [
            .. summary
                .ReadFits(cancellation)
                .Select(own => (own.Name, own.Values is bool[] flags ? Array.ConvertAll(flags, Count) : own.Values)),
        ];
    }

    private static int Count(bool flag) => flag ? 1 : 0;

    /// <summary>Text, whole numbers where none is missing, or else numbers with NaN for what is.</summary>
    private static object ColumnOf(object?[] values) =>
        values.Any(value => value is string or IEnumerable<double>)
            ? Array.ConvertAll(values, value => value is null ? null : SweepSentences.Text(value))
        : values.All(value => value is int or long or bool)
            ? Array.ConvertAll(values, value => Convert.ToInt64(value, provider: null))
        : Array.ConvertAll(values, value => value is null ? double.NaN : Convert.ToDouble(value, provider: null));
}
