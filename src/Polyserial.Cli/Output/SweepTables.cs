using Polyserial.Cli.Formatting;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Output;

/// <summary>The words and the table of a sweep that the terminal and the report both show.</summary>
internal static class SweepTables
{
    private const int MostGaps = 20;

    private static readonly (string Field, string Title)[] UsualMeasures =
    [
        ("mean", "mean"),
        ("bias", "bias"),
        ("sd", "sd"),
        ("rmse", "rmse"),
        ("mean_se", "mean se"),
        ("se_bias", "se bias"),
        ("coverage", "coverage"),
        ("ci_length", "length"),
        ("rejection", "rejection"),
        ("definite_share", "definite"),
        ("recall", "recall"),
        ("false_flag", "false flag"),
    ];

    // What a heading leaves unsaid, as most designs have it.
    private static readonly object[] Unremarkable = [0.0, false, "normal", "none", "auto", "sandwich"];

    public static IEnumerable<string> Factors => [.. CellFields.DataFactors, .. CellFields.FitFactors];

    public static string[] Varying(IEnumerable<string> factors, IReadOnlyList<SimulationCell> cells) =>
    [.. factors.Where(factor => cells.Select(cell => Captions.Of(cell[factor])).Distinct().Skip(1).Any())];

    public static string Describe(IEnumerable<string> factors, SimulationCell cell) =>
        string.Join(
            ", ",
            factors.Where(factor => cell[factor] is not null).Select(factor => $"{factor} {Captions.Of(cell[factor])}")
        );

    public static string Method(SimulationCell cell) => (string)cell["method"]!;

    public static IEnumerable<string> Heading(SweepSummary summary)
    {
        SimulationDesign design = summary.Design;
        SimulationCell first = summary.Cells[0];
        IEnumerable<string> constant = Factors
            .Except([.. Varying(Factors, summary.Cells), "estimator", "alpha"])
            .Where(factor => factor == "rho" || !Unremarkable.Contains(first[factor]));
        yield return $"{design.Name}: {design.Repetitions} repetitions, seed {design.Seed}, "
            + $"back end {string.Join(" and ", summary.Backends.DefaultIfEmpty("none"))}"
            + (summary.Precision == Precision.Single ? ", single precision" : "");
        yield return "Throughout: " + Describe(constant, first);
        if (summary.Cells.Any(cell => cell.Entries > 1))
        {
            yield return "Each row averages over the pairs of one kind, with bias counted away from zero.";
        }
    }

    public static TextTable Cells(SweepSummary summary, int most = int.MaxValue)
    {
        string[] factors = ["condition", .. Varying(CellFields.DataFactors, summary.Cells), "method"];

        // The first eight are always shown, so that a sweep without any fit still has its table.
        (string Field, string Title)[] measures =
        [
            .. UsualMeasures.Where((own, i) => i < 8 || summary.Cells.Any(cell => cell[own.Field] is not null)),
        ];
        var table = new TextTable([.. factors, "reps", "failed", .. measures.Select(measure => measure.Title)])
        {
            IsLeftAligned = column => column < factors.Length,
        };
        foreach (SimulationCell cell in summary.Cells.Take(most))
        {
            table.Add([
                .. factors.Select(factor => Captions.Of(cell[factor])),
                Captions.Of(cell.Repetitions),
                Captions.Of(cell.Failed),
                .. measures.Select(measure => TextTable.Fixed((double?)cell[measure.Field], 3)),
            ]);
        }

        return table;
    }

    public static IEnumerable<string> LeftOut(SweepSummary summary)
    {
        string[] causes =
        [
            .. from status in Enum.GetValues<FitStatus>()
            let count = summary.Cells.Sum(cell => cell.Statuses[status])
            where status != FitStatus.Converged && count > 0
            select $"{count} {status.FieldName()}",
        ];
        yield return causes.Length == 0
            ? "No fit failed."
            : $"Every measure leaves out the failed fits: {string.Join(", ", causes)}.";
        if (summary.Cells.Sum(cell => cell.MissingStandardErrors) is > 0 and long withoutErrors)
        {
            yield return $"Mean se, coverage and length also leave out {withoutErrors} fits without an interval.";
        }

        if (summary.Cells.Sum(cell => cell.MissingLevels) is > 0 and long withoutLevels)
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
