using System.IO.Compression;

namespace Polyserial.Data.Tests;

public sealed class CountLimitTests
{
    [Fact]
    public void Too_many_groups_are_refused()
    {
        string table =
            "x,y,g\n" + string.Concat(Enumerable.Range(0, 100_001).Select(row => $"{row}.5,{row % 2},{row}\n"));
        Assert.Contains("more than 100,000 distinct values", Load.Error(table, $"{Load.XY} --by g"));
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
}
