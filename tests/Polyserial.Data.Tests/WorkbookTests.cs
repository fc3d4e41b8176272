using System.IO.Compression;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class WorkbookTests
{
    private const string Header = "<row><c t='s'><v>0</v></c><c t='inlineStr'><is><t>y</t></is></c></row>";
    private const string Rows =
        Header + "<row><c><v>1.5</v></c><c><v>2</v></c></row><row><c><f>1+1</f><v>2</v></c><c><v>1</v></c></row>";

    [Theory]
    [InlineData("xl/", false, "", "")]
    [InlineData("", false, "", "")]
    [InlineData("xl/", true, "", "")]
    [InlineData("xl/", false, "<cols><col min='1' max='2' style='1'/></cols>", "")]
    [InlineData("xl/", false, "<dimension ref='A1:XFD1048576'/>", "<row r='1048576'><c r='XFD1048576' s='1'/></row>")]
    [InlineData("xl/", false, "", "<row><c t='e'><v>#DIV/0!</v></c><c><f>A1</f></c></row>")]
    public void Any_writer_s_workbook_is_read(string folder, bool isStrict, string before, string more)
    {
        LoadedInput input = Load.Bytes(Workbook($"{before}<sheetData>{Rows}{more}</sheetData>", folder, isStrict));
        Assert.Equal([1.5, 2], input.Pairs.Single().X);
        Assert.Equal([1, 0], input.Pairs.Single().Y);
        Assert.Empty(input.CodedWarnings);
    }

    [Theory]
    [InlineData(1, "'2024-03-01T00:00:00'")]
    [InlineData(2, "'2024-03-01T00:00:00'")]
    [InlineData(3, null)]
    public void A_number_that_is_shown_as_a_date_is_text(int style, string? shown)
    {
        byte[] workbook = Workbook(
            $"<sheetData>{Rows}<row><c s='{style}'><v>45352</v></c><c><v>1</v></c></row></sheetData>"
        );
        Assert.Equal(shown, Record.Exception(() => Load.Bytes(workbook))?.Worded().Split(' ')[3]);
    }

    [Fact]
    public void Hidden_rows_are_read_and_merged_cells_are_missing_with_a_warning()
    {
        LoadedInput input = Load.Bytes(
            Workbook(
                $"<sheetData>{Rows}<row hidden='1'><c><v>3</v></c><c><v>2</v></c></row>"
                    + "<row><c><v>4</v></c></row></sheetData>"
                    + "<mergeCells><mergeCell ref='B4:B5'/><mergeCell ref='C1:D1'/>"
                    + "<mergeCell ref='F2:F3'/></mergeCells>"
            )
        );
        Assert.Equal([1.5, 2, 3], input.Pairs.Single().X);
        Assert.Equal(["hidden_rows", "merged_cells"], input.CodedWarnings.Select(warning => warning.Code));
        Assert.Contains("1 row, from sheet row 4", input.CodedWarnings[0].Worded());
        Assert.Contains("1 merged range, as in column 'y' in sheet row 4", input.CodedWarnings[1].Worded());
    }

    private static byte[] Workbook(string sheet, string folder = "xl/", bool isStrict = false)
    {
        string main = isStrict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        string links = isStrict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string Link(string type, string target) =>
            $"<Relationship Id='{type}' Type='{links}/{type}' Target='{target}'/>";
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            void Add(string name, string root, string content)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write($"<{root} xmlns='{main}' xmlns:r='{links}'>{content}</{root}>");
            }

            Add("_rels/.rels", "Relationships", Link("officeDocument", folder + "workbook.xml"));
            Add(
                folder + "_rels/workbook.xml.rels",
                "Relationships",
                Link("worksheet", $"/{folder}a/s.xml") + Link("sharedStrings", "a/../t.xml") + Link("styles", "u.xml")
            );
            Add(folder + "workbook.xml", "workbook", "<sheets><sheet name='S' r:id='worksheet' sheetId='1'/></sheets>");
            Add(folder + "a/s.xml", "worksheet", sheet);
            Add(folder + "t.xml", "sst", "<si><r><rPr><b/></rPr><t>x</t></r><r><t/></r><rPh><t>ex</t></rPh></si>");
            Add(
                folder + "u.xml",
                "styleSheet",
                "<numFmts><numFmt numFmtId='164' formatCode='yyyy\\-mm'/>"
                    + "<numFmt numFmtId='165' formatCode='[Red]0 \"days\"'/>"
                    + "</numFmts><cellStyleXfs><xf/></cellStyleXfs>"
                    + "<cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs>"
            );
        }

        return file.ToArray();
    }
}
