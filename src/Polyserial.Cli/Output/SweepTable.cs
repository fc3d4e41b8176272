using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;
using Polyserial.Operations.Sweeps;

namespace Polyserial.Cli.Output;

/// <summary>The table of a sweep's cells that the terminal and the report both show.</summary>
internal static class SweepTable
{
    public static TextTable Of(SweepSummary summary, int most = int.MaxValue)
    {
        string[] factors = ["condition", .. SweepSentences.Varying(CellFields.DataFactors, summary.Cells), "method"],
            measures = [.. SweepSentences.UsualMeasures(summary)];
        var table = new TextTable([.. factors, "reps", "failed", .. measures.Select(Title)])
        {
            IsLeftAligned = column => column < factors.Length,
            Heading = (factors.Length - 1, row => "- " + string.Join(", ", factors[..^1].Zip(row, Named))),
            Dispensable = ["mean", "reps", "length", "mean se", "definite", "se bias", "sd", "rejection"],
        };
        foreach (SimulationCell cell in summary.Cells.OrderBy(own => (own.Condition.Index, own.Kind)).Take(most))
        {
            table.Add([
                .. factors.Select(factor => SweepSentences.Text(cell[factor])),
                Captions.Of(cell.Repetitions),
                Captions.Of(cell.Failed),
                .. measures.Select(measure => TextTable.Fixed((double?)cell[measure], 3)),
            ]);
        }

        return table;
    }

    private static string Named(string factor, string value) => $"{factor} {value}";

    private static string Title(string measure) => measure.Replace("ci_", "").Replace("_share", "").Replace('_', ' ');
}
