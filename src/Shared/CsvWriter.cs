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
