using System.Text;
using Polyserial.Cli.Formatting;
using Polyserial.Data;
using static System.FormattableString;

namespace Polyserial.Cli.Reports;

/// <summary>
/// A heat map in SVG. All cells of one shade are one path, which takes a few bytes a cell where a table takes sixty.
/// </summary>
/// <param name="names">The columns.</param>
/// <param name="value">An entry off the diagonal, or null where there is none.</param>
/// <param name="limit">The size of an entry that gets the deepest shade.</param>
/// <param name="escape">Makes text safe for the page.</param>
internal sealed class MatrixPicture(
    IReadOnlyList<string> names,
    Func<int, int, double?> value,
    double limit,
    Func<string, string> escape
)
{
    private const int Shades = 20;
    private const int Unknown = Shades + 1;
    private const int MostCells = 300;
    private const int MostNumbered = 32;
    private const int LongestName = 22;
    private const double Side = 900;
    private const double LineHeight = 13;

    private readonly StringBuilder _svg = new();

    // Beyond the most cells, one cell stands for a block of entries.
    private int Block => (names.Count + MostCells - 1) / MostCells;

    private int Cells => (names.Count + Block - 1) / Block;

    private double CellSize => Math.Min(44, Side / Cells);

    public string ToSvg(string description)
    {
        double margin = 14 + (6.6 * Math.Min(names.Max(name => name.Length), LongestName)),
            width = margin + (Cells * CellSize) + 80,
            height = margin + Math.Max(Cells * CellSize, 130) + 8;
        _svg.Append(Invariant($"<svg width=\"{width:F0}\" viewBox=\"0 0 {width:F0} {height:F0}\" "))
            .Append(Invariant($"role=\"img\" aria-label=\"{escape(description)}\" font-size=\"11\">"))
            .Append(Invariant($"<g transform=\"translate({margin:F1} {margin:F1})\">"));
        AddCells();
        AddNames();
        AddNumbers();
        AddScale();
        return _svg.Append("</g></svg>").ToString();
    }

    private static string Colour(int shade) =>
        shade == Unknown ? "#52606d" : Charts.Hex(Charts.Diverging((double)shade / Shades));

    private double Middle(int cell) => (cell + 0.5) * CellSize;

    /// <summary>The shade of a block's largest entry.</summary>
    private int ShadeOf(int row, int column)
    {
        double largest = 0;
        for (int i = row * Block; i < Math.Min((row + 1) * Block, names.Count); i++)
        {
            for (int j = column * Block; j < Math.Min((column + 1) * Block, names.Count); j++)
            {
                largest = Math.MaxMagnitude(largest, i == j ? 0 : value(i, j) ?? double.NaN);
            }
        }

        return double.IsNaN(largest) ? Unknown : (int)Math.Round(Shades * Math.Clamp(largest / limit, -1, 1));
    }

    private void AddCells()
    {
        var paths = new SortedDictionary<int, (StringBuilder Text, int Row, int Column)>();
        for (int row = 0; row < Cells; row++)
        {
            for (int column = 0; column < Cells; column++)
            {
                if (ShadeOf(row, column) is not 0 and int shade)
                {
                    var last = paths.GetValueOrDefault(shade, (Text: new(), Row: 0, Column: 0));
                    paths[shade] = (
                        last.Text.Append(Invariant($"m{column - last.Column} {row - last.Row}h1")),
                        row,
                        column + 1
                    );
                }
            }
        }

        _svg.Append(
            Invariant($"<g transform=\"scale({CellSize:F4}) translate(0 .5)\" shape-rendering=\"crispEdges\">")
        );
        foreach ((int shade, var path) in paths)
        {
            _svg.Append(Invariant($"<path stroke=\"{Colour(shade)}\" fill=\"none\" d=\"{path.Text}\"/>"));
        }

        double side = Cells * CellSize;
        _svg.Append(
            Invariant($"</g><rect width=\"{side:F1}\" height=\"{side:F1}\" fill=\"none\" stroke=\"#7b8794\"/>")
        );
    }

    private void AddNames()
    {
        for (int cell = 0; cell < Cells; cell += (int)Math.Ceiling(LineHeight / CellSize))
        {
            string name = escape(Labels.Shorten(names[cell * Block], LongestName));
            double at = Middle(cell) + 4;
            _svg.Append(Invariant($"<text x=\"-6\" y=\"{at:F1}\" text-anchor=\"end\">{name}</text>"))
                .Append(Invariant($"<text x=\"6\" y=\"{at:F1}\" transform=\"rotate(-90)\">{name}</text>"));
        }
    }

    private void AddNumbers()
    {
        _svg.Append("<g text-anchor=\"middle\">");
        for (int row = 0; row < Cells && Cells <= MostNumbered; row++)
        {
            foreach (int column in Enumerable.Range(0, Cells).Where(column => column != row))
            {
                string text = TextTable.Fixed(value(row, column), 2).Replace("0.", "."),
                    ink = Math.Abs(ShadeOf(row, column)) > 0.7 * Shades ? " fill=\"#fff\"" : "";
                _svg.Append(
                    Invariant($"<text x=\"{Middle(column):F0}\" y=\"{Middle(row) + 4:F0}\"{ink}>{text}</text>")
                );
            }
        }

        _svg.Append("</g>");
    }

    private void AddScale()
    {
        const int Height = 3;
        double left = (Cells * CellSize) + 14;
        for (int shade = Shades; shade >= -Shades; shade--)
        {
            int top = Height * (Shades - shade);
            _svg.Append(
                Invariant($"<rect x=\"{left:F0}\" y=\"{top}\" width=\"14\" height=\"4\" fill=\"{Colour(shade)}\"/>")
            );
            if (shade % Shades == 0)
            {
                _svg.Append(
                    Invariant($"<text x=\"{left + 19:F0}\" y=\"{top + 6}\">{limit * shade / Shades:0.##}</text>")
                );
            }
        }
    }
}
