using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Polyserial.Engine.Simulation;
using Polyserial.Operations.Sweeps;

namespace Polyserial.Cli.Reports;

/// <summary>The pictures of one section of a sweep's report, which share their x axis and their colours.</summary>
internal sealed class SweepCharts
{
    private const double BandErrors = 1.96;

    // So many characters fit side by side under a narrow picture, each with a little room.
    private const int AxisCharacters = 56;
    private const int LongestLabel = 24;

    private readonly string _axis;
    private readonly string[] _values;
    private readonly bool _isNumbered;
    private readonly int _allSeries;
    private readonly (string Name, (int Place, SimulationCell Cell)[] Points)[] _series;

    public SweepCharts(SimulationCell[] cells, string axis)
    {
        _axis = axis;
        _values = [.. cells.OrderBy(cell => NumberOf(cell[axis])).Select(ValueOf).Distinct()];
        _isNumbered =
            cells.All(cell => NumberOf(cell[axis]) is null)
            && (Widest > LongestLabel || _values.Length * Widest > AxisCharacters);
        string[] others = SweepSentences.Varying(CellFields.FitFactors.Except([axis, "estimator"]), cells);
        string NameOf(SimulationCell cell) =>
            CellFields.DataFactors.Contains(axis)
                ? SweepSentences.Method(cell)
                : SweepSentences.Describe(axis == "estimator" ? others : others.Prepend("estimator"), cell);
        IGrouping<string, SimulationCell>[] all = [.. cells.GroupBy(NameOf)];
        _allSeries = all.Length;
        int shown = Math.Min(all.Length, Charts.Palette.Length);
        _series =
        [
            .. from i in Enumerable.Range(0, shown)
            let series = all[i * (all.Length - 1) / Math.Max(shown - 1, 1)]
            let points = series.Select(cell => (Place: Array.IndexOf(_values, ValueOf(cell)), cell))
            select (series.Key, points.OrderBy(point => point.Place).ToArray()),
        ];
    }

    private int Widest => _values.Max(value => value.Length) + 1;

    /// <summary>Writes the key to the colours, and to an axis whose values are too long to stand under it.</summary>
    public void Explain(HtmlPage page)
    {
        page.Key(_series.Select((series, i) => (series.Name, Charts.Palette[i])));
        if (_series.Length < _allSeries)
        {
            page.Paragraph($"The pictures show {_series.Length} of the {_allSeries} ways of fitting.");
        }

        if (_isNumbered)
        {
            page.Paragraph($"{_axis}: " + string.Join("; ", _values.Select((value, i) => $"({i + 1}) {value}")));
        }
    }

    public PlotModel Boxes()
    {
        PlotModel plot = Plot("estimate − rho", guide: 0);
        double slot = 0.84 / _series.Length;
        for (int i = 0; i < _series.Length; i++)
        {
            var boxes = new BoxPlotSeries
            {
                Stroke = Charts.Palette[i],
                Fill = OxyColor.FromAColor(90, Charts.Palette[i]),
                BoxWidth = 0.8 * slot,
            };
            foreach ((int place, SimulationCell cell) in _series[i].Points.Where(own => own.Cell.Quantiles.Count > 0))
            {
                double[] bias = [.. cell.Quantiles.Select(quantile => quantile - cell.TrueRho)];
                boxes.Items.Add(new(place - 0.42 + ((i + 0.5) * slot), bias[0], bias[1], bias[2], bias[3], bias[4]));
            }

            plot.Series.Add(boxes);
        }

        return plot;
    }

    public PlotModel Shares(Func<SimulationCell, long> count)
    {
        Measure? Share(SimulationCell cell) => cell.ShareOf(count(cell)) is { } own ? new(own, null) : null;
        PlotModel plot = Lines("share of fits", 0, Share);

        // An invisible point keeps one stray fit from filling the picture.
        plot.Series.Add(new LineSeries { Points = { new(0, 0.01) } });
        return plot;
    }

    public PlotModel Lines(string title, double? guide, Func<SimulationCell, Measure?> measure)
    {
        PlotModel plot = Plot(title, guide);
        for (int i = 0; i < _series.Length; i++)
        {
            OxyColor colour = Charts.Palette[i];
            var points = Array.ConvertAll(_series[i].Points, own => (own.Place, Measure: measure(own.Cell)));
            var line = new LineSeries { Color = colour, MarkerFill = colour, MarkerType = MarkerType.Circle };
            line.Points.AddRange(points.Select(own => new DataPoint(own.Place, own.Measure?.Value ?? double.NaN)));
            plot.Series.Insert(0, Band(points, colour));
            plot.Series.Add(line);
        }

        return plot;
    }

    private static AreaSeries Band((int Place, Measure? Measure)[] points, OxyColor colour)
    {
        var band = new AreaSeries { Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(45, colour) };
        points = Array.FindAll(points, point => point.Measure?.MonteCarloError is not null);
        foreach ((int place, Measure? measure) in points)
        {
            // A lone point gets a bar, as a band would have no width.
            foreach (double x in points.Length > 1 ? [place] : new[] { place - 0.05, place + 0.05 })
            {
                double reach = BandErrors * measure!.Value.MonteCarloError!.Value;
                band.Points.Add(new(x, measure.Value.Value + reach));
                band.Points2.Add(new(x, measure.Value.Value - reach));
            }
        }

        return band;
    }

    private static double? NumberOf(object? value) => value is int whole ? whole : value as double?;

    private string ValueOf(SimulationCell cell) => SweepSentences.Text(cell[_axis]);

    private PlotModel Plot(string title, double? guide)
    {
        string[] labels = _isNumbered ? [.. _values.Select((_, i) => $"({i + 1})")] : _values;
        LinearAxis bottom = Charts.Names(_axis, labels);
        int room = Math.Max(AxisCharacters / (labels.Max(label => label.Length) + 1), 1);
        bottom.MajorStep = (labels.Length + room - 1) / room;
        PlotModel plot = Charts.Plot(bottom, Charts.Numbers(title));
        if (guide is { } level)
        {
            // An invisible point keeps the guide in view.
            plot.Annotations.Add(Charts.Guide(LineAnnotationType.Horizontal, level));
            plot.Series.Add(new LineSeries { Points = { new(0, level) } });
        }

        return plot;
    }
}
