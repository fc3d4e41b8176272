using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;

namespace Polyserial.Data.Tables.Workbooks;

/// <summary>
/// An xlsx file. Its parts are found by their relationships and its elements by their local names, so neither the
/// folders that a writer chose nor the namespaces of Strict OOXML matter.
/// </summary>
internal sealed partial class XlsxWorkbook : IWorkbook
{
    private readonly ZipArchive _archive;
    private readonly List<(string Name, bool IsVisible)> _sheets = [];
    private readonly List<string> _sheetParts = [];
    private readonly XlsxSheet _cells;

    public XlsxWorkbook(Stream stream)
    {
        _archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (_archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes)
        {
            throw new InputException(
                $"The workbook unpacks to more than {Limits.UnpackedBytes:N0} bytes. Export the sheet as CSV."
            );
        }

        string main = Links("").Find(link => link.Type == "officeDocument")?.Part ?? "xl/workbook.xml";
        List<Link> links = Links(main);
        if (
            !main.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
            || !links.Exists(link => link.Type == "worksheet")
        )
        {
            throw new InputException(
                "The input is a zip archive but no xlsx workbook. Unpack it or, if it is "
                    + "an ods, xlsb or Numbers spreadsheet, save it as xlsx or CSV."
            );
        }

        bool countsFrom1904 = false;
        foreach (XmlReader element in Elements(main))
        {
            countsFrom1904 |= element.LocalName == "workbookPr" && element["date1904"] is "1" or "true";
            if (
                element.LocalName == "sheet"
                && IdOf(element) is var id
                && links.Find(link => link.Id == id) is { } sheet
            )
            {
                _sheets.Add((element["name"] ?? "", element["state"] is null or "visible"));
                _sheetParts.Add(sheet.Part);
            }
        }

        string? PartOf(string type) => links.Find(link => link.Type == type)?.Part;
        _cells = new XlsxSheet(SharedStrings(PartOf("sharedStrings")), DateStyles(PartOf("styles")), countsFrom1904);
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets => _sheets;

    public IEnumerable<SheetRow> Read(int sheet, List<MergedRange> merged) =>
        _cells.Read(
            Elements(
                Entry(_sheetParts[sheet]) is null
                    ? throw new InvalidDataException("A sheet is missing.")
                    : _sheetParts[sheet]
            ),
            merged
        );

    public void Dispose() => _archive.Dispose();

    private static string? IdOf(XmlReader element)
    {
        string? id = null;
        while (element.MoveToNextAttribute())
        {
            id = element.LocalName == "id" ? element.Value : id;
        }

        element.MoveToElement();
        return id;
    }

    private List<string> SharedStrings(string? part) =>
        [.. Elements(part).Where(element => element.LocalName == "si").Select(XlsxSheet.TextIn)];

    /// <summary>For each cell style, whether it shows a number as a date or a time.</summary>
    private List<bool> DateStyles(string? part)
    {
        var custom = new Dictionary<int, bool>();
        var styles = new List<bool>();
        string section = "";
        foreach (XmlReader element in Elements(part))
        {
            section = element.Depth == 1 ? element.LocalName : section;
            int format = int.Parse(element["numFmtId"] ?? "0", CultureInfo.InvariantCulture);
            if ((section, element.LocalName) is ("numFmts", "numFmt"))
            {
                custom[format] = Literal().Replace(element["formatCode"] ?? "", "").Any("dmyhsDMYHS".Contains);
            }
            else if ((section, element.LocalName) is ("cellXfs", "xf"))
            {
                bool isBuiltIn =
                    format is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58);
                styles.Add(custom.GetValueOrDefault(format, isBuiltIn));
            }
        }

        return styles;
    }

    private List<Link> Links(string part)
    {
        int name = part.LastIndexOf('/') + 1;
        var origin = new Uri("package://parts/" + part);
        return
        [
            .. from element in Elements($"{part[..name]}_rels/{part[name..]}.rels")
            where element.LocalName == "Relationship" && element["TargetMode"] != "External"
            let target = new Uri(origin, new Uri((element["Target"] ?? "").Replace('\\', '/'), UriKind.Relative))
            select new Link(
                element["Id"],
                (element["Type"] ?? "").Split('/')[^1],
                Uri.UnescapeDataString(target.AbsolutePath[1..])
            ),
        ];
    }

    private ZipArchiveEntry? Entry(string? part) =>
        _archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').TrimStart('/').Equals(part, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>A reader that stands on each element of a part in turn. A part that is absent has none.</summary>
    private IEnumerable<XmlReader> Elements(string? part)
    {
        if (Entry(part) is not { } entry)
        {
            yield break;
        }

        var settings = new XmlReaderSettings { CloseInput = true, CheckCharacters = false };
        using var reader = XmlReader.Create(entry.Open(), settings);
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                yield return reader;
            }
        }
    }

    /// <summary>
    /// The parts of a number format that are no placeholders: quoted text, escapes, colours and currencies.
    /// </summary>
    [GeneratedRegex("""("[^"]*"|[\\_*].|\[[^\]]*\])""")]
    private static partial Regex Literal();

    private sealed record Link(string? Id, string Type, string Part);
}
