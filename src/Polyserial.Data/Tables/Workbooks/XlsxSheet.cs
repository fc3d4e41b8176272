using System.Globalization;
using System.Xml;

namespace Polyserial.Data.Tables.Workbooks;

/// <summary>Turns the XML of a sheet into rows. Cells that are only formatted cost nothing, however far away.</summary>
internal sealed class XlsxSheet(List<string> sharedStrings, List<bool> dateStyles, bool countsFrom1904)
{
    private const int MostColumns = 1 << 14;
    private const int DaysTo1904 = 1462;
    private const int LastDay = 2_950_000;

    /// <summary>
    /// The value or the text within a cell or a shared string, without its formula and phonetic guides.
    /// </summary>
    public static string TextIn(XmlReader element)
    {
        string text = "";
        int depth = element.Depth;
        bool isKept = false;
        bool isGuide = false;
        for (bool isOpen = !element.IsEmptyElement; isOpen && element.Read() && element.Depth > depth;)
        {
            if (element.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                bool opens = element.NodeType == XmlNodeType.Element && !element.IsEmptyElement;
                isGuide = element.LocalName == "rPh" ? opens : isGuide;
                isKept = opens && !isGuide && element.LocalName is "t" or "v";
            }
            else if (isKept)
            {
                text += element.Value;
            }
        }

        // A carriage return is written _x000D_.
        return XmlConvert.DecodeName(text);
    }

    public IEnumerable<SheetRow> Read(IEnumerable<XmlReader> elements, List<MergedRange> merged)
    {
        var row = new SheetRow(0, false, []);
        int column = -1;
        foreach (XmlReader element in elements)
        {
            if (element is { Depth: 2, LocalName: "row" })
            {
                if (row.Cells.Count > 0)
                {
                    yield return row;
                }

                int line = element["r"] is { } number ? Whole(number) : row.Line + 1;
                row = new SheetRow(line, element["hidden"] is "1" or "true", new(row.Cells.Count));
                column = -1;
            }
            else if (element is { Depth: 3, LocalName: "c" })
            {
                column = element["r"] is { } place ? Locate(place).Column : column + 1;
                if (ValueOf(element["t"], element["s"], TextIn(element)) is { } value and not "")
                {
                    row.Cells.Add((column, value));
                }
            }
            else if (element.LocalName == "mergeCell" && element["ref"]?.Split(':') is [var from, var to])
            {
                merged.Add(new(Locate(from).Line, Locate(to).Line, Locate(from).Column, Locate(to).Column));
            }
        }

        if (row.Cells.Count > 0)
        {
            yield return row;
        }
    }

    private static int Whole(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static (int Line, int Column) Locate(string place)
    {
        int letters = 0;
        int column = 0;
        for (; letters < place.Length && char.IsAsciiLetter(place[letters]) && column <= MostColumns; letters++)
        {
            column = (26 * column) + (place[letters] & 31);
        }

        return column is >= 1 and <= MostColumns
            ? (Whole(place.AsSpan(letters)), column - 1)
            : throw new InvalidDataException($"No cell is named {Labels.Quote(place)}.");
    }

    private object? ValueOf(string? type, string? style, string text)
    {
        if (text.Length == 0 || type is not (null or "n"))
        {
            return (type, text) switch
            {
                (_, "") or ("e", _) => null,
                ("s", _) => sharedStrings[Whole(text)],
                ("b", _) => text is "1" or "true" ? "TRUE" : "FALSE",
                _ => text,
            };
        }

        bool isDate = style is not null && dateStyles.ElementAtOrDefault(Whole(style));
        return !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? text
            : isDate && number is >= 0 and < LastDay
                ? DateTime
                    .FromOADate(number + (countsFrom1904 ? DaysTo1904 : 0))
                    .ToString("s", CultureInfo.InvariantCulture)
            : number;
    }
}
