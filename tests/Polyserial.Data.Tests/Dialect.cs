using System.Globalization;
using System.Text;
using CsCheck;

namespace Polyserial.Data.Tests;

/// <summary>One way to save a table of x, a note and y as text.</summary>
internal sealed record Dialect(
    string Delimiter,
    string LineEnd,
    int CodePage,
    bool DecimalComma,
    bool QuoteAll,
    bool Title,
    int RowNames,
    bool Gzip
)
{
    public static readonly string[] Levels = ["tr\u00e8s bas", "so, so", "\"high\""];

    public static readonly Gen<Dialect> Any = Gen.Select(
        Gen.OneOfConst(",", ", ", ";", "\t", "|", " ", "   "),
        Gen.OneOfConst("\n", "\r\n", "\r"),
        Gen.OneOfConst(65001, 1200, 1201, 12000),
        Gen.Bool,
        Gen.Bool,
        Gen.Bool,
        Gen.Int[0, 2],
        Gen.Bool,
        (delimiter, end, page, comma, quote, title, names, gzip) =>
            new Dialect(delimiter, end, page, comma, quote, title, names, gzip)
    );

    public byte[] Write(IEnumerable<(double X, int Y)> rows)
    {
        var text = new StringBuilder(Title ? $"Results of the pilot survey{LineEnd}{LineEnd}" : "");
        void Line(params string[] cells) => text.AppendJoin(Delimiter, cells.Select(Quote)).Append(LineEnd);
        Line(RowNames == 1 ? ["", "x", "note", "y"] : ["x", "note", "y"]);
        foreach ((int index, (double x, int y)) in rows.Index())
        {
            string number = x.ToString("F2", CultureInfo.InvariantCulture).Replace('.', DecimalComma ? ',' : '.');
            string[] cells = [number, index % 7 == 3 ? $"two{LineEnd}lines" : "fine", Levels[y]];
            Line(RowNames == 0 ? cells : [$"r{index}", .. cells]);
        }

        var encoding = Encoding.GetEncoding(CodePage);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(text.ToString())];
        return Gzip ? Load.Gzip(bytes) : bytes;
    }

    private string Quote(string cell) =>
        QuoteAll || cell.Length == 0 || cell.AsSpan().ContainsAny(Delimiter[0] + "\"\r\n")
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
}
