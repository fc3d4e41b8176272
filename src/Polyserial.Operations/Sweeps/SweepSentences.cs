using System.Globalization;
using Polyserial.Engine.Simulation;

namespace Polyserial.Operations.Sweeps;

/// <summary>The words about a sweep that the terminal, the report, R and Python all show.</summary>
internal static class SweepSentences
{
    private const int MostGaps = 20;

    // What a heading leaves unsaid, as most designs have it.
    private static readonly object[] Unremarkable = [0.0, false, "normal", "none", "auto", "sandwich"];

    public static IEnumerable<string> Factors => [.. CellFields.DataFactors, .. CellFields.FitFactors];

    /// <summary>A factor's value, as the design wrote it.</summary>
    public static string Text(object? value) =>
        value switch
        {
            null => "none",
            bool flag => flag ? "yes" : "no",
            double number => (number + 0.0).ToString(CultureInfo.InvariantCulture),
            IEnumerable<double> numbers => string.Join(' ', numbers.Select(number => Text(number))),
            _ => FormattableString.Invariant($"{value}"),
        };

    public static string[] Varying(IEnumerable<string> factors, IReadOnlyList<SimulationCell> cells) =>
    [.. factors.Where(factor => cells.Select(cell => Text(cell[factor])).Distinct().Skip(1).Any())];

    /// <summary>Of the data's factors that vary, the one that a figure has along its x axis by default.</summary>
    public static string AxisOf(string[] varying) =>
        "epsilon missing n rho".Split(' ').FirstOrDefault(varying.Contains) ?? varying.LastOrDefault() ?? "n";

    public static string Describe(IEnumerable<string> factors, SimulationCell cell) =>
        string.Join(
            ", ",
            factors.Where(factor => cell[factor] is not null).Select(factor => $"{factor} {Text(cell[factor])}")
        );

    public static string Method(SimulationCell cell) => (string)cell["method"]!;

    public static IEnumerable<string> Heading(SweepSummary summary)
    {
        SimulationDesign design = summary.Design;
        SimulationCell first = summary.Cells[0];
        IEnumerable<string> constant = Factors
            .Except([.. Varying(Factors, summary.Cells), "estimator", "alpha"])
            .Where(factor => factor == "rho" || !Unremarkable.Contains(first[factor]));
        yield return $"{design.Name}: {design.Repetitions} repetition{(design.Repetitions == 1 ? "" : "s")}, "
            + $"seed {design.Seed}, back end {string.Join(" and ", summary.Backends.DefaultIfEmpty("none"))}"
            + (summary.Precision == Precision.Single ? ", single precision" : "");
        yield return "Throughout: " + Describe(constant, first);
        if (summary.Cells.Any(cell => cell.Entries > 1))
        {
            yield return "Each row averages over the pairs of one kind, with bias counted away from zero.";
        }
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
        if (summary.Cells.Sum(cell => cell.MissingStandardErrors) is > 0 and long lacking)
        {
            yield return $"Mean se, coverage, length and rejection also leave out {lacking} fits without an interval.";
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
                    .Select(_ => $"Missing: {summary.Missing.Count - MostGaps} more ranges"),
                "The sweep is incomplete. Simulate it again into the same folder to compute the rest.",
            ];

    /// <summary>The measures that a table shows. The last few appear only where some cell has them.</summary>
    public static IEnumerable<string> UsualMeasures(SweepSummary summary) =>
    [
        .. "mean bias sd rmse mean_se se_bias coverage ci_length".Split(' '),
        .. "rejection definite_share recall false_flag"
            .Split(' ')
            .Where(measure => summary.Cells.Any(cell => cell[measure] is not null)),
    ];
}
