using System.Net;
using System.Text;
using OxyPlot;
using Polyserial.Cli.Formatting;

namespace Polyserial.Cli.Reports;

/// <summary>
/// One self-contained page. Every text passes through here to be escaped, and the page forbids scripts and requests.
/// </summary>
internal sealed class HtmlPage(string title)
{
    // Later parts are left out with a note, so that the page stays under 2 MB.
    private const int MostBytes = 1_800_000;
    private const int MostCharacters = 2000;

    private readonly StringBuilder _body = new();
    private int _figures,
        _bytes;

    public void Heading(string text, int level = 2) => Append($"<h{level}>{Escape(text)}</h{level}>");

    public void Paragraph(string text) => Append($"<p>{Escape(text)}</p>");

    public void Warning(string text) => Append($"<p class=\"warning\">{Escape(text)}</p>");

    public void Table(TextTable table, bool wrapsLast = false) =>
        AppendTable(
            wrapsLast ? " class=\"wraps\"" : "",
            table.Rows.Select(
                (row, index) =>
                    row.Select(
                        (cell, column) =>
                            Cell(index == 0 ? "th" : "td", table.IsLeftAligned(column) ? " class=\"l\"" : "", cell)
                    )
            )
        );

    /// <summary>A table of correlations, shaded from red at −1 through white to blue at 1.</summary>
    public void HeatMap(IReadOnlyList<string> rows, IReadOnlyList<string> columns, Func<int, int, double?> value)
    {
        string Shaded(double? rho) =>
            Cell(
                "td",
                rho is { } known
                    ? $" style=\"background:{Charts.Hex(Charts.Diverging(known))};color:{(Math.Abs(known) > 0.65 ? "#fff" : "#000")}\""
                    : "",
                TextTable.Fixed(rho, 2)
            );
        AppendTable(
            " class=\"heat\"",
            rows.Select(
                    (name, row) =>
                        columns
                            .Select((_, column) => Shaded(value(row, column)))
                            .Prepend(Cell("td", " style=\"text-align:left\"", name))
                )
                .Prepend(columns.Prepend("").Select(name => Cell("th", " style=\"text-align:center\"", name)))
        );
    }

    public void Key(IEnumerable<(string Name, OxyColor Colour)> entries) =>
        Append(
            $"<p>{string.Concat(entries.Select(entry => $"<span class=\"key\"><i style=\"background:{Charts.Hex(entry.Colour)}\"></i>{Escape(entry.Name)}</span>"))}</p>"
        );

    public void Figure(PlotModel plot, string caption, bool wide = false)
    {
        int width = wide ? 1060 : 530;
        int height = 340;
        string svg = SvgExporter.ExportToString(plot, width, height, isDocument: false);

        // Clip paths are numbered from 1 in each picture, but share one page.
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<clipPath id=\"", $"<clipPath id=\"f{++_figures}")
            .Replace("clip-path=\"url(#", $"clip-path=\"url(#f{_figures}")
            .Insert("<svg".Length, $" viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{Escape(caption)}\"");
        Append($"<figure{(wide ? " class=\"wide\"" : "")}>{svg}<figcaption>{Escape(caption)}</figcaption></figure>");
    }

    /// <summary>A square matrix as a picture, which stays small and readable with hundreds of columns.</summary>
    public void MatrixMap(IReadOnlyList<string> names, Func<int, int, double?> value, double limit, string caption)
    {
        string svg = new MatrixPicture(names, value, limit, Escape).ToSvg(caption);
        Append($"<figure class=\"map\">{svg}<figcaption>{Escape(caption)}</figcaption></figure>");
    }

    public void Save(string path) => AtomicFile.WriteText(path, writer =>
        {
            using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
            string cut =
                _bytes > MostBytes
                    ? "<p class=\"warning\">The page ends here to stay small. The JSON and CSV output hold every result.</p>"
                    : "";
            writer.Write(
                $"""
                <!doctype html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>{Escape(title)}</title><style>
                {style.ReadToEnd()}</style></head><body>
                <h1>{Escape(title)}</h1>
                {_body}{cut}<footer>Made by polyserial {Escape(
                    ProgramVersion.Release(ProgramVersion.Current)
                )}. The robust estimator is that of Welz (2026), Psychometrika.</footer>
                </body></html>

                """
            );
        });

    private static string Escape(string text) =>
        WebUtility.HtmlEncode(Printable.Escape(Charts.Shorten(text, MostCharacters)));

    private static string Cell(string tag, string attributes, string text) =>
        $"<{tag}{attributes}>{Escape(text)}</{tag}>";

    private void AppendTable(string attributes, IEnumerable<IEnumerable<string>> rows) =>
        Append(
            $"<div class=\"scroll\"><table{attributes}>{string.Concat(rows.Select(cells => $"<tr>{string.Concat(cells)}</tr>\n"))}</table></div>"
        );

    private void Append(string html)
    {
        _bytes = Math.Min(_bytes + Encoding.UTF8.GetByteCount(html), MostBytes + 1);
        if (_bytes <= MostBytes)
        {
            _body.Append(html).Append('\n');
        }
    }
}
