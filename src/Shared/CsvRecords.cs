using System.Globalization;

namespace Polyserial.Shared;

/// <summary>A named field of a record. Its value is null, a string, a bool, a number or a list of numbers.</summary>
internal sealed record Field<T>(string Name, Func<T, object?> Read);

internal static class CsvRecords
{
    public static void Write<T>(TextWriter writer, IReadOnlyList<Field<T>> fields, IEnumerable<T> records)
    {
        var csv = new CsvWriter(writer);
        csv.Header(fields.Select(field => field.Name));
        foreach (T record in records)
        {
            foreach (Field<T> field in fields)
            {
                _ = field.Read(record) switch
                {
                    null => csv.Number(null),
                    string text => csv.Text(text),
                    bool flag => csv.Text(flag ? "true" : "false"),
                    long whole => csv.Text(whole.ToString(CultureInfo.InvariantCulture)),
                    IEnumerable<double> numbers => csv.Text($"({string.Join(' ', numbers.Select(Spell))})"),
                    var number => csv.Number(Convert.ToDouble(number, CultureInfo.InvariantCulture)),
                };
            }

            csv.EndRow();
        }
    }

    /// <summary>In full and in any locale, with −0 as 0.</summary>
    private static string Spell(double number) => (number + 0.0).ToString(CultureInfo.InvariantCulture);
}
