using System.IO.Compression;

namespace Polyserial.Bench;

/// <summary>Writes a CSV of numbers again in another format, and gives the new file's path.</summary>
internal static class TableFiles
{
    private const string Sheets = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Gzip(string csv)
    {
        using var packed = new GZipStream(File.Create(csv + ".gz"), CompressionLevel.Optimal);
        packed.Write(File.ReadAllBytes(csv));
        return csv + ".gz";
    }

    public static string Workbook(string csv)
    {
        using var book = new ZipArchive(File.Create(csv + ".xlsx"), ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var part = new StreamWriter(book.CreateEntry(name).Open());
            part.Write(xml);
        }

        static string Cell(string text) =>
            char.IsLetter(text[0]) ? $"<c t='inlineStr'><is><t>{text}</t></is></c>" : $"<c><v>{text}</v></c>";
        static string Row(string line) => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>";
        Add(
            "xl/workbook.xml",
            $"<workbook xmlns='{Sheets}' xmlns:r='{Links}'><sheets><sheet name='a' sheetId='1' r:id='a'/></sheets>"
                + "</workbook>"
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Links}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"
        );
        string rows = string.Concat(File.ReadLines(csv).Select(Row));
        Add("xl/worksheets/sheet1.xml", $"<worksheet xmlns='{Sheets}'><sheetData>{rows}</sheetData></worksheet>");
        return csv + ".xlsx";
    }
}
