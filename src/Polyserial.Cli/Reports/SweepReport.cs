using Polyserial.Cli.Output;
using Polyserial.Engine.Simulation;
using Polyserial.Operations.Sweeps;

namespace Polyserial.Cli.Reports;

/// <summary>
/// The page for a sweep. One factor runs along the x axis, ways of fitting are colours, and the data's other factors
/// get sections.
/// </summary>
internal static class SweepReport
{
    private const int MostSections = 24;
    private const int MostTableRows = 600;

    public static void Write(string path, SweepSummary summary, string? axis)
    {
        var page = new HtmlPage("Simulation: " + summary.Design.Name);
        SweepSentences.Heading(summary).Concat(SweepSentences.LeftOut(summary)).ToList().ForEach(page.Paragraph);
        SweepSentences.Missing(summary).ToList().ForEach(page.Warning);
        page.Paragraph("A band reaches 1.96 Monte Carlo standard errors to each side of its line.");

        string[] varying = SweepSentences.Varying(CellFields.DataFactors, summary.Cells);
        axis ??= SweepSentences.AxisOf(varying);
        IGrouping<string, SimulationCell>[] sections =
        [
            .. summary.Cells.GroupBy(cell => SweepSentences.Describe(varying.Except([axis]), cell)),
        ];
        if (sections.Length > MostSections || summary.Cells.Count > MostTableRows)
        {
            page.Warning(
                $"The page shows at most {MostSections} sections and {MostTableRows} cells. summary.csv holds them all."
            );
        }

        foreach (IGrouping<string, SimulationCell> section in sections.Take(MostSections))
        {
            page.Heading(section.Key.Length > 0 ? section.Key : "Results");
            WriteSection(page, [.. section], axis, summary);
        }

        page.Heading("All cells");
        page.Table(SweepTable.Of(summary, MostTableRows));
        page.Save(path);
    }

    private static void WriteSection(HtmlPage page, SimulationCell[] cells, string axis, SweepSummary summary)
    {
        var charts = new SweepCharts(cells, axis);
        charts.Explain(page);
        void Show(string measure, string title, double? guide, string caption)
        {
            if (cells.Any(cell => cell[measure] is not null))
            {
                page.Figure(charts.Lines(title, guide, cell => MeasureOf(cell, measure)), caption);
            }
        }

        page.Figure(
            charts.Boxes(),
            "The estimates' errors. Boxes hold the middle half of them, and whiskers 95%.",
            wide: true
        );
        Show("bias", "bias", 0, "The mean estimate minus the true rho.");
        Show("rmse", "rmse", 0, "The root mean squared error.");
        Show(
            "coverage",
            "coverage",
            (double?)cells[0]["confidence"],
            "The share of intervals that hold the true rho. The dashed line is the nominal level."
        );
        Show("se_bias", "mean se − sd", 0, "The standard error's bias. Below 0 it claims too much precision.");
        if (cells.Any(cell => cell.Rejection?.Value < 0.995))
        {
            Show("rejection", "rejection", null, "The share of intervals that leave out 0: power, or size at rho = 0.");
        }

        if (cells.Any(cell => cell.Baseline != cell.Index))
        {
            string baseline = SweepSentences.Method(summary.Cells[cells[0].Baseline]);
            Show("mse_minus_baseline", "mse − baseline's", 0, $"Paired with {baseline}. Below 0 the error is smaller.");
        }

        Show("recall", "recall", null, "The share of careless rows that screening left out.");
        Show("false_flag", "false flags", 0, "The share of honest rows that screening left out.");
        if (cells.Any(cell => cell.DefiniteShare?.Value < 1))
        {
            Show("definite_share", "definite", 1, "The share of matrices that are complete and positive definite.");
        }

        WriteFailures(page, charts, cells);
    }

    private static void WriteFailures(HtmlPage page, SweepCharts charts, SimulationCell[] cells)
    {
        bool Count(Func<SimulationCell, long> count, string caption)
        {
            bool hasAny = cells.Any(cell => count(cell) > 0);
            if (hasAny)
            {
                page.Figure(charts.Shares(count), caption);
            }

            return hasAny;
        }

        Count(cell => cell.Fallbacks, "Fallbacks: fits where the first optimiser failed.");
        const string Failures = "Failures: fits that did not converge, had unstable thresholds, or have no interval.";
        if (!Count(cell => cell.Failed + cell.MissingStandardErrors, Failures))
        {
            page.Paragraph("Every fit converged and has an interval.");
        }
    }

    private static Measure? MeasureOf(SimulationCell cell, string name) =>
        cell[name] is double value ? new(value, (double?)cell[name + "_mcse"]) : null;
}
