using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Data;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Reports;

/// <summary>The page for <c>fit</c> and <c>bootstrap</c>.</summary>
internal static class FitReport
{
    public const int DetailedPairs = 6;

    private const int ListedRows = 10;
    private const int MostTableRows = 600;
    private const int MostHeatMapSide = 50;

    public static void Write(string path, LoadedInput input, IReadOnlyList<PairResult> pairs)
    {
        var page = new HtmlPage("Polyserial correlation in " + input.SourceName);
        (pairs.Count > 1 ? Opening.Of(pairs) : []).ToList().ForEach(page.Paragraph);
        Warn(page, InputWarnings.Summarise(input.CodedWarnings));
        if (pairs.Count > 1)
        {
            WriteOverview(page, pairs);
        }

        foreach (PairResult pair in pairs.Take(DetailedPairs))
        {
            WritePair(page, pair);
        }

        page.Save(path);
    }

    private static void Warn(HtmlPage page, IEnumerable<Phrase> warnings) =>
        warnings.ToList().ForEach(warning => page.Warning(Scope.Fit.Word(warning)));

    private static void WriteOverview(HtmlPage page, IReadOnlyList<PairResult> pairs)
    {
        static string RowOf(PairResult pair) =>
            pair.Group is null ? pair.X : $"{pair.X} ({pair.GroupColumn} {pair.Group})";
        string[] rows = [.. pairs.Select(RowOf).Distinct()],
            columns = [.. pairs.Select(pair => pair.Y).Distinct()];
        ILookup<(string, string), PairResult> cells = pairs.ToLookup(pair => (RowOf(pair), pair.Y));
        int headline = Array.IndexOf(
            pairs[0].Fits,
            pairs[0].Fits.MinBy(own => Math.Abs(own.Fit.Estimator.Alpha - Estimator.UsualAlpha))
        );
        foreach (int index in new[] { headline, 0 }.Distinct())
        {
            bool isShared = pairs.All(pair => pair.Fits.ElementAtOrDefault(index)?.Label == pairs[0].Fits[index].Label);
            page.Heading($"rho: {(isShared ? pairs[0].Fits[index].Label : "robust, with each pair's own alpha")}", 3);
            page.HeatMap([.. rows.Take(MostHeatMapSide)], [.. columns.Take(MostHeatMapSide)], (row, column) =>
                cells[(rows[row], columns[column])].FirstOrDefault()?.Fits.ElementAtOrDefault(index)?.Fit
                    is { IsUsable: true } fit
                    ? fit.Estimate!.Rho
                    : null
            );
        }

        PairResult[] listed = [.. pairs.Take(Math.Max(MostTableRows / pairs[0].Fits.Length, 2))];
        page.Heading("All fits");
        page.Table(FitTables.RowPerFit(listed));
        Opening.Notes(listed).Concat(FitTables.LevelOrders(listed)).ToList().ForEach(page.Paragraph);
        Warn(page, PairWarnings.Of(listed.Skip(DetailedPairs), namesPairs: true));

        if (Math.Max(rows.Length, columns.Length) > MostHeatMapSide || listed.Length < pairs.Count)
        {
            page.Warning(
                $"The heat maps show at most {MostHeatMapSide} rows and columns, and the table {listed.Length} of {pairs.Count} pairs. The JSON and CSV output hold them all."
            );
        }

        if (pairs.Count > DetailedPairs)
        {
            page.Paragraph(
                $"The first {DetailedPairs} pairs follow in detail. Name others with --x and --y to see theirs."
            );
        }
    }

    private static void WritePair(HtmlPage page, PairResult pair)
    {
        bool sideBySide = pair.Fits.Length <= PairResult.MostSideBySide;
        page.Heading(pair.Title);
        Opening.Of(pair).ToList().ForEach(page.Paragraph);
        page.Paragraph(pair.Summary);
        Warn(page, PairWarnings.Of([pair], namesPairs: false));
        page.Table(sideBySide ? FitTables.SideBySide(pair) : FitTables.RowPerFit([pair]));
        Opening.Notes([pair]).ToList().ForEach(page.Paragraph);
        if (pair.Rows is { } rows)
        {
            WriteWeights(page, pair, rows);
        }

        FitResult[] path = [.. pair.Path.Where(fit => fit.Interval is not null)];
        if (path.Length > 1)
        {
            page.Heading("Sensitivity to alpha", 3);
            page.Figure(
                FitCharts.Path(path),
                $"rho with its {Captions.Percent(path[0].Options.Confidence)} interval; alpha 0 is ML. A steep start means that a few rows drive the ML estimate."
            );
        }

        WriteBootstraps(page, pair, sideBySide ? pair.Fits : [.. new[] { pair.Fits[0], pair.Headline }.Distinct()]);
    }

    private static void WriteWeights(HtmlPage page, PairResult pair, RowSample rows)
    {
        bool isRobust = pair.Headline.Fit.Estimator.Alpha > 0;
        string sampled =
            rows.Spaced.Count < rows.Count
                ? $" Shown are {rows.Spaced.Count} evenly spaced rows of {rows.Count}, and the {rows.Least.Count} least weighted."
                : "";
        string far = rows.Least.Any(row => FitCharts.IsFarOut(row, pair.Headline.Fit.Estimate!))
            ? " Triangles lie further out than the axis reaches."
            : "";
        page.Heading(isRobust ? $"Weights ({pair.Headline.Label})" : "The data", 3);
        if (!isRobust)
        {
            page.Figure(
                FitCharts.XByLevel(pair, rows),
                "Each row, spread within its level. This estimator weighs all rows alike." + sampled + far
            );
            return;
        }

        page.Key(FitCharts.WeightKey);
        page.Figure(
            FitCharts.XByLevel(pair, rows),
            "Each row, spread within its level. Rows that the model rules out get a weight near 0." + sampled + far
        );
        page.Figure(FitCharts.SortedWeights(rows), "The weights in order. A flat start at 0 is a group of outliers.");
        page.Heading(FitTables.LeastWeightedTitle(pair, rows), 3);
        page.Table(FitTables.LeastWeighted(pair, rows, ListedRows));
        page.Paragraph("Rows are counted from the first one below the header.");
    }

    private static void WriteBootstraps(HtmlPage page, PairResult pair, FitFigures[] shown)
    {
        FitFigures[] resampled = Array.FindAll(shown, own =>
            own.RhoHistogram is not null
        );
        if (resampled.Length > 0)
        {
            page.Heading("Bootstrap", 3);
        }

        foreach (FitFigures own in resampled)
        {
            page.Figure(
                FitCharts.Distribution(own.RhoHistogram!, own.Bootstrap!.Rho!),
                $"{own.Label}: {FitTables.BootstrapTitle(own.Bootstrap)}. Bars are {Captions.Percent(own.Fit.Options.Confidence)} intervals; the dashed line is the estimate."
            );
        }

        Array.ForEach(resampled, own => page.Table(FitTables.Bootstrap(pair, own, own.Bootstrap!)));
    }
}
