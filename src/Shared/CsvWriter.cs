using System.Buffers;
using System.Globalization;

namespace Polyserial.Shared;

/// <summary>Writes CSV cell by cell: numbers in full, unknowns empty, and text that no spreadsheet will run.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private bool _rowStarted;

    public void Header(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            Text(name);
        }

        EndRow();
    }

    public CsvWriter Text(string? text)
    {
        Separate();
        text = Printable.Escape(text ?? "");
        if (IsFormula(text))
        {
            text = "'" + text;
        }

        writer.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
        return this;
    }

    public CsvWriter Number(double? value)
    {
        Separate();
        Span<char> digits = stackalloc char[32];
        if (
            value is { } known
            && double.IsFinite(known)
            && known.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture)
        )
        {
            writer.Write(digits[..length]);
        }

        return this;
    }

    public void EndRow()
    {
        writer.Write('\n');
        _rowStarted = false;
    }

    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !(
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
        );

    private void Separate()
    {
        if (_rowStarted)
        {
            writer.Write(',');
        }

        _rowStarted = true;
    }
}

/// <summary>A named field of a record. Its value is null, a string, a bool, a number or a list of either.</summary>
internal sealed record Field<T>(string Name, Func<T, object?> Read)
{
    /// <summary>The same field of a record that holds a T.</summary>
    public Field<TOuter> Within<TOuter>(Func<TOuter, T> part) => new(Name, outer => Read(part(outer)));
}

internal static class CsvRecords
{
    public static void Write<T>(
        TextWriter writer,
        IReadOnlyList<Field<T>> fields,
        IEnumerable<T> records,
        bool hasHeader = true
    )
    {
        var csv = new CsvWriter(writer);
        if (hasHeader)
        {
            csv.Header(fields.Select(field => field.Name));
        }

        foreach (T record in records)
        {
            foreach (Field<T> field in fields)
            {
                _ = field.Read(record) switch
                {
                    null => csv.Number(null),
                    var words and (string or string[]) => csv.Text(TextOf(words)),
                    bool flag => csv.Text(flag ? "true" : "false"),
                    long whole => csv.Text(whole.ToString(CultureInfo.InvariantCulture)),
                    IEnumerable<double> numbers => csv.Text($"({string.Join(' ', numbers.Select(Spell))})"),
                    var number => csv.Number(Convert.ToDouble(number, CultureInfo.InvariantCulture)),
                };
            }

            csv.EndRow();
        }
    }

    /// <summary>A text, or several with spaces between them.</summary>
    public static string? TextOf(object? words) =>
        words is string[] several ? string.Join(' ', several) : (string?)words;

    /// <summary>In full and in any locale, with −0 as 0.</summary>
    private static string Spell(double number) => (number + 0.0).ToString(CultureInfo.InvariantCulture);
}
