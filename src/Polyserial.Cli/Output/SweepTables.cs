using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Output;

/// <summary>The words and the table of a sweep that the terminal and the report both show.</summary>
internal static class SweepTables
{
    private const int MostGaps = 20;

    public static Field<SimulationCell>[] Varying(
        IEnumerable<Field<SimulationCell>> factors,
        IReadOnlyList<SimulationCell> cells
    ) => [.. factors.Where(factor => cells.Select(cell => Captions.Of(factor.Read(cell))).Distinct().Skip(1).Any())];

    public static string Describe(IEnumerable<Field<SimulationCell>> factors, SimulationCell cell) =>
        string.Join(
            ", ",
            factors
                .Where(factor => factor.Read(cell) is not null)
                .Select(factor => $"{factor.Name} {Captions.Of(factor.Read(cell))}")
        );

    public static IEnumerable<string> Heading(SweepSummary summary)
    {
        SimulationDesign design = summary.Design;
        Field<SimulationCell>[] factors = [.. CellFields.DataFactors, .. CellFields.FitFactors];
        yield return $"{design.Name}: {design.Repetitions} repetitions, seed {design.Seed}, "
            + $"back end {string.Join(" and ", summary.Backends.DefaultIfEmpty("none"))}"
            + (summary.Precision == Precision.Single ? ", single precision" : "");
        yield return "Throughout: " + Describe(factors.Except(Varying(factors, summary.Cells)), summary.Cells[0]);
    }

    public static TextTable Cells(SweepSummary summary, int most = int.MaxValue)
    {
        Field<SimulationCell>[] factors =
        [
            new("condition", cell => cell.Condition.Index),
            .. Varying(CellFields.DataFactors, summary.Cells),
            new("estimator", cell => Captions.Of(cell.Estimator)),
            .. Varying(CellFields.FitFactors.Skip(2), summary.Cells),
        ];
        var table = new TextTable([
            .. factors.Select(factor => factor.Name),
            "reps",
            "failed",
            "mean",
            "bias",
            "sd",
            "rmse",
            "mean se",
            "se bias",
            "coverage",
            "length",
        ])
        {
            IsLeftAligned = column => column < factors.Length,
        };
        foreach (SimulationCell cell in summary.Cells.Take(most))
        {
            Measure?[] measures =
            [
                cell.Mean,
                cell.Bias,
                cell.StandardDeviation,
                cell.Rmse,
                cell.MeanStandardError,
                cell.StandardErrorBias,
                cell.Coverage,
                cell.IntervalLength,
            ];
            table.Add([
                .. factors.Select(factor => Captions.Of(factor.Read(cell))),
                Captions.Of(cell.Repetitions),
                Captions.Of(cell.Failed),
                .. measures.Select(measure => TextTable.Fixed(measure?.Value, 3)),
            ]);
        }

        return table;
    }

    public static IEnumerable<string> LeftOut(SweepSummary summary)
    {
        string[] causes =
        [
            .. from status in Enum.GetValues<FitStatus>()
            let count = summary.Cells.Sum(cell => (long)cell.Statuses[status])
            where status != FitStatus.Converged && count > 0
            select $"{count} {status.FieldName()}",
        ];
        yield return causes.Length == 0
            ? "No fit failed."
            : $"Every measure leaves out the failed fits: {string.Join(", ", causes)}.";
        if (summary.Cells.Sum(cell => (long)cell.MissingStandardErrors) is > 0 and long withoutErrors)
        {
            yield return $"Mean se, coverage and length also leave out {withoutErrors} fits without a standard error.";
        }

        if (summary.Cells.Sum(cell => (long)cell.MissingLevels) is > 0 and long withoutLevels)
        {
            yield return $"The angle RMSE also leaves out {withoutLevels} fits whose data lacked a level.";
        }
    }

    public static IEnumerable<string> Missing(SweepSummary summary) =>
        summary.IsComplete
            ? []
            :
            [
                .. summary.Missing.Take(MostGaps).Select(gap => "Missing: " + gap),
                .. summary
                    .Missing.Skip(MostGaps)
                    .Take(1)
                    .Select(_ => $"Missing: {summary.Missing.Count - MostGaps} more ranges, which --format json lists"),
                "The sweep is incomplete. Run its simulate command again to compute the rest.",
            ];
}
