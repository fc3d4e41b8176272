using System.Globalization;

namespace Polyserial.Cli.Formatting;

/// <summary>Aligned columns of plain text. Numbers are never cut, and nothing is read as markup.</summary>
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

    /// <summary>
    /// Where the table is too wide, so many first columns become a line above the rows that share them.
    /// </summary>
    public (int Columns, Func<string[], string> Write) Heading { get; init; } = (0, _ => "");

    /// <summary>The columns to leave out, in turn, while it is still too wide.</summary>
    public IReadOnlyList<string> Dispensable { get; init; } = [];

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
        var columns = new ColumnWidths(this);
        int lead = columns.Excess > 0 ? Heading.Columns : 0;
        Enumerable.Range(0, lead).ToList().ForEach(column => columns.Hide(column));
        string[] hidden =
        [
            .. Dispensable.Where(name => columns.Excess > 0 && columns.Hide(Array.IndexOf(_rows[0], name, lead))),
        ];
        columns.Narrow();
        for (int i = 0; i < _rows.Count; i++)
        {
            if (i > 0 && !_rows[i].AsSpan(0, lead).SequenceEqual(_rows[i - 1].AsSpan(0, lead)))
            {
                Screen.Wrap(Heading.Write(_rows[i]), Screen.OutputWidth).ForEach(writer.WriteLine);
            }

            foreach (string line in columns.Lines(_rows[i]))
            {
                writer.WriteLine(line);
            }
        }

        if (hidden.Length > 0)
        {
            Screen
                .Wrap(
                    $"There is no room for: {string.Join(", ", hidden)}. --format csv has every column.",
                    Screen.OutputWidth
                )
                .ForEach(writer.WriteLine);
        }
    }
}

/// <summary>Blocks of text with an empty line between them.</summary>
internal sealed class TextPage(TextWriter output)
{
    private bool _started;

    public void Add(IEnumerable<string> lines)
    {
        foreach ((int index, string line) in lines.Index())
        {
            if (index == 0)
            {
                Separate();
            }

            WriteLine(line);
        }
    }

    public void Add(TextTable table, string? title = null)
    {
        Separate();
        if (title is not null)
        {
            WriteLine(title);
        }

        table.Write(output);
    }

    private void WriteLine(string text) =>
        Screen
            .Wrap(Printable.Escape(text), text.Length > Screen.LeastWidth ? Screen.OutputWidth : int.MaxValue)
            .ForEach(output.WriteLine);

    private void Separate()
    {
        if (_started)
        {
            output.WriteLine();
        }

        _started = true;
    }
}
