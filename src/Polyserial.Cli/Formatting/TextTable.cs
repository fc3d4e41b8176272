using System.Globalization;
using Polyserial.Shared;

namespace Polyserial.Cli.Formatting;

/// <summary>Aligned columns of plain text. Cells are never wrapped, cut or read as markup.</summary>
internal sealed class TextTable(params IEnumerable<string> header)
{
    public const string Unknown = "-";

    private readonly List<string[]> _rows =
    [
        [.. header.Select(Printable.Escape)],
    ];

    /// <summary>Which columns hold words and start at the left; the others hold numbers and end at the right.</summary>
    public Func<int, bool> IsLeftAligned { get; init; } = column => column == 0;

    public int Gap { get; init; } = 2;

    /// <summary>The header, then the rows.</summary>
    public IReadOnlyList<string[]> Rows => _rows;

    public static string Fixed(double? value, int decimals) =>
        value is { } known && double.IsFinite(known)
            ? (Math.Abs(known) < 0.5 * Math.Pow(10, -decimals) ? 0 : known).ToString(
                "F" + decimals.ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            )
            : Unknown;

    public static string Significant(double? value, int digits) =>
        value is { } known && double.IsFinite(known)
            ? known.ToString("g" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : Unknown;

    public void Add(params IEnumerable<string> cells) => _rows.Add([.. cells.Select(Printable.Escape)]);

    public void Write(TextWriter writer)
    {
        int[] widths = new int[_rows.Max(row => row.Length)];
        foreach (string[] row in _rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        foreach (string[] row in _rows)
        {
            IEnumerable<string> cells = row.Select(
                (cell, column) => IsLeftAligned(column) ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column])
            );
            writer.WriteLine(string.Join(new string(' ', Gap), cells).TrimEnd());
        }
    }
}
