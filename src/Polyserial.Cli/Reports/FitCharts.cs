using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Reports;

/// <summary>The pictures of one pair.</summary>
internal static class FitCharts
{
    /// <summary>
    /// Points further from the mean, in standard deviations, are drawn at the edge so that the rest stay visible.
    /// </summary>
    public const double Reach = 12;

    private const int Shades = 5;

    public static IEnumerable<(string, OxyColor)> WeightKey =>
        Enumerable
            .Range(0, Shades)
            .Select(shade =>
                (
                    FormattableString.Invariant(
                        $"{(shade == 0 ? "weight " : "")}{(double)shade / Shades}–{(shade + 1.0) / Shades}"
                    ),
                    Shade(shade)
                )
            );

    public static bool IsFarOut(WeightedRow row, ModelParameters estimate) =>
        Math.Abs(row.X - estimate.Mu) > Reach * Math.Sqrt(estimate.Sigma2);

    public static PlotModel XByLevel(PairResult pair, RowSample rows)
    {
        ModelParameters estimate = pair.Headline.Fit.Estimate!;
        double reach = Reach * Math.Sqrt(estimate.Sigma2);
        PlotModel plot = Charts.Plot(Charts.Numbers(pair.Transformed(pair.X)), Charts.Names(pair.Y, pair.Levels));
        foreach (
            IGrouping<(int Shade, bool IsFar), WeightedRow> group in rows
                .Spaced.Union(rows.Least)
                .GroupBy(row => (Math.Min((int)(row.Weight * Shades), Shades - 1), IsFarOut(row, estimate)))
                .OrderByDescending(group => group.Key)
        )
        {
            var series = new ScatterSeries
            {
                MarkerType = group.Key.IsFar ? MarkerType.Triangle : MarkerType.Circle,
                MarkerSize =
                    group.Key.IsFar ? 5
                    : group.Key.Shade == 0 ? 3
                    : 2.4,
                MarkerFill = Shade(group.Key.Shade),
                MarkerStrokeThickness = 0,
            };

            // Multiples of the golden ratio spread the rows evenly across their level's band.
            series.Points.AddRange(
                group.Select(row => new ScatterPoint(
                    Math.Clamp(row.X, estimate.Mu - reach, estimate.Mu + reach),
                    row.Level + (0.6 * ((row.Row * 0.6180339887 % 1) - 0.5))
                ))
            );
            plot.Series.Add(series);
        }

        return plot;
    }

    public static PlotModel SortedWeights(RowSample rows)
    {
        LinearAxis weight = Charts.Numbers("weight");
        weight.Minimum = -0.02;
        weight.Maximum = 1.02;
        PlotModel plot = Charts.Plot(Charts.Numbers("% of rows, from the least weighted"), weight);
        var line = new LineSeries { Color = Charts.Blue };
        line.Points.Add(new(0, rows.Least[0].Weight));
        line.Points.AddRange(
            rows.Spaced.Select(row => row.Weight)
                .Order()
                .Select((value, i) => new DataPoint(100.0 * (i + 1) / rows.Spaced.Count, value))
        );
        plot.Series.Add(line);
        return plot;
    }

    /// <summary>Fits of increasing α that have intervals.</summary>
    public static PlotModel Path(IReadOnlyList<FitResult> fits)
    {
        PlotModel plot = Charts.Plot(Charts.Numbers("alpha"), Charts.Numbers("rho"));
        var band = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(45, Charts.Blue),
        };
        var line = new LineSeries
        {
            Color = Charts.Blue,
            MarkerType = fits.Count > 50 ? MarkerType.None : MarkerType.Circle,
            MarkerFill = Charts.Blue,
        };
        foreach (FitResult fit in fits)
        {
            line.Points.Add(new(fit.Estimator.Alpha, fit.Estimate!.Rho));
            band.Points.Add(new(fit.Estimator.Alpha, fit.Interval!.Value.Lower));
            band.Points2.Add(new(fit.Estimator.Alpha, fit.Interval.Value.Upper));
        }

        plot.Series.Add(band);
        plot.Series.Add(line);
        return plot;
    }

    /// <summary>The histogram of ρ, with a bar above it for each interval.</summary>
    public static PlotModel Distribution(Histogram histogram, BootstrapStatistic rho)
    {
        double top = histogram.Counts.Max();
        LinearAxis counts = Charts.Numbers("resamples");
        counts.Minimum = 0;
        counts.Maximum = 1.62 * top;
        counts.MajorGridlineStyle = LineStyle.None;
        counts.LabelFormatter = count => count <= 1.05 * top ? Captions.Of(count) : "";
        PlotModel plot = Charts.Plot(Charts.Numbers("rho"), counts);
        var bars = new RectangleBarSeries { FillColor = OxyColor.FromAColor(130, Charts.Blue), StrokeThickness = 0 };
        foreach ((int bin, int count) in histogram.Counts.Index())
        {
            bars.Items.Add(
                new(
                    histogram.Start + (bin * histogram.Width),
                    0,
                    histogram.Start + ((bin + 1) * histogram.Width),
                    count
                )
            );
        }

        plot.Series.Add(bars);
        plot.Annotations.Add(Charts.Guide(LineAnnotationType.Vertical, rho.Estimate));
        foreach (
            (int place, (string name, Func<BootstrapStatistic?, Interval?> read)) in BootstrapFigures.Intervals.Index()
        )
        {
            if (read(rho) is { } ends)
            {
                double height = top * (1.49 - (0.13 * place));
                plot.Series.Add(
                    new LineSeries
                    {
                        Color = Charts.Red,
                        StrokeThickness = 3,
                        Points = { new(ends.Lower, height), new(ends.Upper, height) },
                    }
                );
                plot.Annotations.Add(
                    new TextAnnotation
                    {
                        Text = name == "bca" ? "BCa" : name,
                        TextPosition = new(ends.Lower, height),
                        TextHorizontalAlignment = HorizontalAlignment.Left,
                        StrokeThickness = 0,
                        Offset = new(0, -3),
                    }
                );
            }
        }

        return plot;
    }

    private static OxyColor Shade(int shade) =>
        shade switch
        {
            0 => Charts.Red,
            1 => Charts.Palette[1],
            _ => OxyColor.Interpolate(OxyColor.Parse("#b4cbdb"), Charts.Blue, (shade - 2) / 2.0),
        };
}
