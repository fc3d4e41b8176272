using System.Text;
using Polyserial.Data.Tables.Text;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class FormatTests
{
    [Theory]
    [InlineData("waves.xlsx")]
    [InlineData("waves.xls")]
    public void A_workbook_is_read_from_its_first_table_or_the_named_sheet(string name)
    {
        byte[] workbook = Load.Fixture(name);
        LoadedInput input = Load.Bytes(Load.Gzip(workbook), "--x x --y y,smoker");
        Assert.Equal([1.5, -2.25, 1200.125], input.Pairs.First().X);
        Assert.Equal([1, 0, 2], input.Pairs.First().Y);
        Assert.Equal(["FALSE", "TRUE"], input.Pairs.Last().Levels);
        Assert.Contains(input.CodedWarnings, warning => warning.Worded().Contains("Read sheet 'Wave 1'"));
        Assert.Equal([7.5, 8.5], Load.Bytes(workbook, $"{Load.XY} --sheet wave~2").Pairs.Single().X);
        Assert.Equal([7.5, 8.5], Load.Bytes(workbook, $"{Load.XY} --sheet 3").Pairs.Single().X);
        Assert.Contains("'Notes', 'Wave 1', 'Wave 2'", Load.Error(workbook, "--sheet 4"));
        Assert.Contains("row 1 (sheet row 4)", Load.Error(workbook, "--x visit --y y"));
        Assert.Contains("--delimiter does not apply", Load.Error(workbook, "--delimiter tab"));
    }

    [Fact]
    public async Task Parquet_is_read_across_types_and_row_groups()
    {
        byte[] file = await ParquetSample.Create();
        Pair pair = Load.Bytes(file).Pairs.Single();
        Assert.Equal([1.5, 3], pair.X);
        Assert.Equal([1, 0], pair.Y);
        Assert.Equal([1, 4], pair.Rows);
        Assert.Equal([0.1, 4], Load.Bytes(file, "--x narrow --y rating --na 99.9").Pairs.Single().X);
        Assert.Equal([2.5, 3.5, 4.5, 5.5], Load.Bytes(file, "--x money --y smoker").Pairs.Single().X);
        Assert.Contains("not a number", Load.Error(file, "--x visit --y y"));
        Assert.Contains("--skip does not apply", Load.Error(file, "--skip 1"));
    }

    [Theory]
    [InlineData("cp1252", "sch\u00f6n", "--encoding cp1252")]
    [InlineData("cp1251", "\u0434\u0430", "--encoding cp1252")]
    [InlineData("shift_jis", "\u8868", "--encoding cp1252")]
    [InlineData("utf-16", "z", "--encoding utf-16")]
    public void Unmarked_text_that_is_not_UTF8_needs_its_encoding_named(string encoding, string label, string offer)
    {
        byte[] bytes = TextDecoding.Find(encoding).GetBytes(Load.WithY("no", label));
        Assert.EndsWith(offer, Load.Error(bytes));
        Assert.Equal(["no", label], Load.Bytes(bytes, $"{Load.XY} --encoding {encoding}").Pairs.Single().Levels);
    }

    [Theory]
    [InlineData("$FL2@(#) SPSS DATA FILE", "", "SPSS")]
    [InlineData("<stata_dta><header>", "", "Stata")]
    [InlineData("RDX3\nX\n", "", "R workspace")]
    [InlineData("X\n\0\0\0\u0003", "", "readRDS")]
    [InlineData("\u0001\u0002\u0003\u0004", "", "binary")]
    [InlineData("x,y\n1,\u00e9\n", "--encoding utf-8", "not valid text")]
    [InlineData("\u00ef\u00bb\u00bfx,y\n1,1\n", "--encoding cp1252", "marks itself as utf-8")]
    [InlineData("\u00ef\u00bb\u00bfx,y\n1,\u00e9\n", "", "the byte E9")]
    [InlineData("x,y\n1,1\n", "--encoding klingon", "--encoding takes")]
    [InlineData("x,y\n1,1\n", "--sheet 1", "--sheet does not apply")]
    public void What_cannot_be_read_is_named_even_when_gzipped(string bytes, string args, string message)
    {
        Assert.Contains(message, Load.Error(Encoding.Latin1.GetBytes(bytes), args));
        Assert.Contains(message, Load.Error(Load.Gzip(Encoding.Latin1.GetBytes(bytes)), args));
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused() =>
        Assert.Contains("cut short", Load.Error(Load.Gzip(Encoding.UTF8.GetBytes(Load.WithY("1", "2")))[..^6]));
}
