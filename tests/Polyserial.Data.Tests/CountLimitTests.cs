using System.Globalization;
using System.IO.Compression;
using Polyserial.Data.Tables;
using Polyserial.Data.Tables.Formats;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public sealed class CountLimitTests
{
    [Fact]
    public void Too_many_groups_are_refused()
    {
        string table =
            "x,y,g\n" + string.Concat(Enumerable.Range(0, 100_001).Select(row => $"{row}.5,{row % 2},{row}\n"));
        Assert.Contains("more than 100,000 groups", Load.Error(table, $"{Load.XY} --by g"));
    }

    [Fact]
    public void A_gzip_that_grows_like_no_table_is_refused_early()
    {
        using var packed = new MemoryStream();
        using (var writer = new StreamWriter(new GZipStream(packed, CompressionLevel.Optimal)))
        {
            writer.Write("x,y\n1.5,1\n");
            string blank = new string(' ', 100_000) + "\n";
            Enumerable.Range(0, 1100).ToList().ForEach(_ => writer.Write(blank));
        }

        Assert.Contains("400 times its size", Load.Error(packed.ToArray()));
    }

    [Fact]
    public void Too_many_pairs_are_refused()
    {
        static string Line(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, 6400).Select(cell)) + "\n";
        string table =
            Line(column => $"c{column}")
            + string.Concat(
                Enumerable.Range(0, 6).Select(row => Line(column => column % 2 == 0 ? $"{row * row}.5" : $"{row % 2}"))
            );
        Assert.Contains("10,240,000 pairs", Load.Error(table, ""));
    }

    [Fact]
    public void Too_many_cells_are_refused_before_they_are_read()
    {
        // Rows of one name and one cell leave the other columns empty, and so make a small file of a huge table.
        string header = "x,y" + new string(',', 9998) + "\n";
        byte[] Table(int rows, string last) =>
            System.Text.Encoding.ASCII.GetBytes(
                header
                    + string.Concat(Enumerable.Repeat("1.5,2\n", 200))
                    + last
                    + string.Concat(Enumerable.Repeat("1.5,2\n", rows))
            );

        // The broken row comes after the forecast, and is met only if reading goes on.
        const string Broken = "3\n";
        Assert.Contains("500,000,000 cells", Load.Error(Table(50_000, Broken), ""));
        Assert.Contains("500,000,000 cells", Load.Error(Load.Gzip(Table(50_000, Broken)), ""));
        Assert.Contains("Line 202", Load.Error(Table(49_000, Broken), ""));
    }

    [Fact]
    public void Too_many_cells_in_a_pipe_are_refused_when_they_come()
    {
        string table = "x,y" + new string(',', 9998) + "\n1.5,2\n" + string.Concat(Enumerable.Repeat(",\n", 50_000));
        using var pipe = new PeekedStream(new MemoryStream(System.Text.Encoding.ASCII.GetBytes(table)));
        Assert.Contains(
            "500,000,000 cells",
            Assert.Throws<InputException>(() => LoadedInput.Read(pipe, null, new(), new())).Worded()
        );
    }

    [Fact]
    public void Unpacking_and_buffering_stop_at_their_limits()
    {
        static GzipContent Unpack(long most) =>
            new(new PeekedStream(new MemoryStream(Load.Gzip(new byte[5000]))), most);
        Assert.Equal(5000, new PeekedStream(Unpack(5000)).ToSeekable(5000).Length);
        Assert.Contains(
            "unpacks to more than 4,999",
            Assert.Throws<InputException>(() => Unpack(4999).CopyTo(Stream.Null)).Worded()
        );
        Assert.Contains(
            "limited to 4,999",
            Assert.Throws<InputException>(() => new PeekedStream(Unpack(5000)).ToSeekable(4999)).Worded()
        );
    }

    [Fact]
    public void A_workbook_that_declares_too_much_is_refused()
    {
        // The unpacked size stands 24 bytes into each entry of the zip's directory.
        byte[] workbook = Load.Fixture("waves.xlsx");
        for (int at = 0; at < workbook.Length - 28; at++)
        {
            workbook[at + 27] = workbook.AsSpan(at).StartsWith("PK\u0001\u0002"u8) ? (byte)0x7f : workbook[at + 27];
        }

        Assert.Contains("unpacks to more than 8,000,000,000", Load.Error(workbook));
    }

    [Fact]
    public void The_manual_states_each_limit()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "input.md")).Split("## Limits")[1];
        string[] limits =
        [
            .. typeof(Limits)
                .GetFields()
                .Select(limit => string.Create(CultureInfo.InvariantCulture, $" {limit.GetValue(null):N0} ")),
        ];
        Assert.NotEmpty(limits);
        Assert.All(limits, limit => Assert.Contains(limit, manual));
    }
}
