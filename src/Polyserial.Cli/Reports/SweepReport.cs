using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Engine.Simulation;

namespace Polyserial.Cli.Reports;

/// <summary>
/// The page for a sweep. ε runs along the x axis, ways of fitting are colours, and other factors get sections.
/// </summary>
internal static class SweepReport
{
    private const int MostSections = 12;
    private const int MostTableRows = 600;

    public static void Write(string path, SweepSummary summary)
    {
        var page = new HtmlPage("Simulation: " + summary.Design.Name);
        SweepTables.Heading(summary).Concat(SweepTables.LeftOut(summary)).ToList().ForEach(page.Paragraph);
        SweepTables.Missing(summary).ToList().ForEach(page.Warning);

        // ε is the last factor, so it is the axis wherever it varies.
        Field<SimulationCell>[] varying = SweepTables.Varying(CellFields.DataFactors, summary.Cells);
        Field<SimulationCell> axis = varying.LastOrDefault() ?? CellFields.DataFactors[^1];
        IGrouping<string, SimulationCell>[] sections =
        [
            .. summary.Cells.GroupBy(cell => SweepTables.Describe(varying.SkipLast(1), cell)),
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
            WriteSection(page, axis, [.. section]);
        }

        page.Heading("All cells");
        page.Table(SweepTables.Cells(summary, MostTableRows));
        page.Save(path);
    }

    private static void WriteSection(HtmlPage page, Field<SimulationCell> axis, SimulationCell[] cells)
    {
        SimulationCell[][] all =
        [
            .. cells.GroupBy(cell => (cell.Estimator, cell.Options)).Select(method => method.ToArray()),
        ];
        int shown = Math.Min(all.Length, Charts.Palette.Length);
        SimulationCell[][] methods =
        [
            .. Enumerable.Range(0, shown).Select(i => all[i * (all.Length - 1) / Math.Max(shown - 1, 1)]),
        ];
        Field<SimulationCell>[] options = SweepTables.Varying(CellFields.FitFactors.Skip(2), cells);
        page.Key(
            methods.Select(
                (method, i) =>
                    (
                        $"{Captions.Of(method[0].Estimator)} {SweepTables.Describe(options, method[0])}",
                        Charts.Palette[i]
                    )
            )
        );
        if (shown < all.Length)
        {
            page.Paragraph($"The pictures show {shown} of the {all.Length} ways of fitting.");
        }

        string[] names = [.. methods[0].Select(cell => Captions.Of(axis.Read(cell)))];
        PlotModel Plot(string measure, double guide)
        {
            PlotModel plot = Charts.Plot(Charts.Names(axis.Name, names), Charts.Numbers(measure));
            plot.Annotations.Add(Charts.Guide(LineAnnotationType.Horizontal, guide));

            // An invisible point keeps the guide in view.
            plot.Series.Add(new LineSeries { Points = { new(0, guide) } });
            return plot;
        }

        page.Figure(
            Boxes(Plot("estimate − rho", 0), methods),
            "Bias. Boxes hold the middle half of the estimates, and whiskers 95% of them.",
            wide: true
        );
        page.Figure(
            Lines(Plot("coverage", cells[0].Options.Confidence), methods, cell => cell.Coverage?.Value),
            "The share of intervals that hold the true rho. The dashed line is the nominal level."
        );
        page.Figure(
            Lines(Plot("mean se − sd", 0), methods, cell => cell.StandardErrorBias?.Value),
            "The bias of the standard error. Below 0 it claims more precision than there is."
        );
        void Count(Func<SimulationCell, int> count, string caption, string none)
        {
            if (methods.Any(method => method.Any(cell => count(cell) > 0)))
            {
                page.Figure(Shares(Plot("share of fits", 0), methods, count), caption);
            }
            else if (cells.All(cell => count(cell) == 0))
            {
                page.Paragraph(none);
            }
        }

        Count(
            cell => cell.Failed + cell.MissingStandardErrors,
            "Failures: fits that did not converge, had unstable thresholds, or have no standard error.",
            "Every fit converged and has a standard error."
        );
        Count(
            cell => cell.Fallbacks,
            "Fallbacks: fits where the first optimiser failed.",
            "No fit needed a second optimiser."
        );
    }

    private static PlotModel Boxes(PlotModel plot, SimulationCell[][] methods)
    {
        double slot = 0.84 / methods.Length;
        foreach ((int i, SimulationCell[] method) in methods.Index())
        {
            var series = new BoxPlotSeries
            {
                Stroke = Charts.Palette[i],
                Fill = OxyColor.FromAColor(90, Charts.Palette[i]),
                BoxWidth = 0.8 * slot,
            };
            foreach ((int place, SimulationCell cell) in method.Index().Where(entry => entry.Item.Quantiles.Count > 0))
            {
                double[] bias = [.. cell.Quantiles.Select(quantile => quantile - cell.Condition.Truth.Rho)];
                series.Items.Add(new(place - 0.42 + ((i + 0.5) * slot), bias[0], bias[1], bias[2], bias[3], bias[4]));
            }

            plot.Series.Add(series);
        }

        return plot;
    }

    private static PlotModel Shares(PlotModel plot, SimulationCell[][] methods, Func<SimulationCell, int> count)
    {
        double most = Math.Max(
            methods.Max(method => method.Max(cell => CellFields.Share(cell, count(cell)))) ?? 0,
            0.01
        );
        Axis shares = plot.Axes[1];
        shares.Minimum = -0.04 * most;
        shares.Maximum = 1.06 * most;
        return Lines(plot, methods, cell => CellFields.Share(cell, count(cell)));
    }

    private static PlotModel Lines(PlotModel plot, SimulationCell[][] methods, Func<SimulationCell, double?> measure)
    {
        foreach ((int i, SimulationCell[] method) in methods.Index())
        {
            var series = new LineSeries
            {
                Color = Charts.Palette[i],
                MarkerFill = Charts.Palette[i],
                MarkerType = MarkerType.Circle,
            };
            series.Points.AddRange(method.Select((cell, place) => new DataPoint(place, measure(cell) ?? double.NaN)));
            plot.Series.Add(series);
        }

        return plot;
    }
}
