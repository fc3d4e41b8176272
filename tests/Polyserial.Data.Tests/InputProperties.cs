using CsCheck;
using Polyserial.Data.Variables;

namespace Polyserial.Data.Tests;

public class InputProperties
{
    private const string Args = @"--x x --y y --levels très~bas,so\,~so,""high""";
    private const int TimeLimit = 120_000;

    private static readonly Gen<(double X, int Y)> Row = Gen.Select(
        Gen.Int[-500_000, 500_000],
        Gen.Int[0, 2],
        (cents, level) => (cents / 100.0, level)
    );

    [Theory]
    [InlineData(4, 30, 1500)]
    [InlineData(6000, 9000, 20)]
    public void Every_dialect_gives_the_same_pair(int leastRows, int mostRows, int cases)
    {
        foreach (var (dialect, rows) in Gen.Select(Dialect.Any, Row.Array[leastRows, mostRows]).Seeded(cases))
        {
            Exception? failure = Record.Exception(() =>
            {
                Pair pair = Load.Bytes(dialect.Write(rows), Args).Pairs.Single();
                Assert.Equal(rows.Select(row => row.X), pair.X);
                Assert.Equal(rows.Select(row => row.Y), pair.Y.Select(level => pair.LevelPositions[level]));
            });
            Assert.True(failure is null, $"{dialect}, {rows.Length} rows: {failure}");
        }
    }

    [Fact(Timeout = TimeLimit)]
    public Task Damaged_text_gives_a_result_or_a_message() =>
        AssertSurvives(Gen.Select(Dialect.Any, Row.Array[0, 20], (dialect, rows) => dialect.Write(rows)), 3000);

    [Fact(Timeout = TimeLimit)]
    public Task Any_jumble_of_cells_gives_a_result_or_a_message() =>
        AssertSurvives(
            Gen.OneOfConst(
                    ",",
                    ",",
                    ";",
                    "\n",
                    "\n",
                    " ",
                    "\"",
                    "x",
                    "y",
                    "1",
                    "2.5",
                    "1,200",
                    "#",
                    "NA",
                    "Total",
                    "sep="
                )
                .Array[0, 40]
                .Select(Gen.OneOfConst("", "\nx,y\n0.5,1\n1.5,2\n2.5,1\n"), (parts, table) =>
                    string.Concat(parts) + table
                )
                .Select(System.Text.Encoding.UTF8.GetBytes),
            2500
        );

    [Fact(Timeout = TimeLimit)]
    public async Task A_damaged_workbook_or_Parquet_file_gives_a_result_or_a_message() =>
        await AssertSurvives(
            Gen.OneOfConst(Load.Fixture("waves.xlsx"), Load.Fixture("waves.xls"), await ParquetSample.Create()),
            600
        );

    private static Task AssertSurvives(Gen<byte[]> files, int cases) =>
        Task.Run(() =>
        {
            Gen<(int Place, byte Value)[]> edits = Gen.Select(Gen.Int[0, 1 << 20], Gen.Byte).Array[0, 4];
            int read = 0;
            foreach (
                var (file, changes, cut, args) in Gen.Select(
                        files,
                        edits,
                        Gen.Int[0, 400],
                        Gen.OneOfConst(Args, Load.XY, "")
                    )
                    .Seeded(cases)
            )
            {
                byte[] damaged = file[..(file.Length * Math.Min(cut, 100) / 100)];
                foreach ((int place, byte value) in damaged.Length > 0 ? changes : [])
                {
                    damaged[place % damaged.Length] = value;
                }

                Exception? failure = Record.Exception(() =>
                    Assert.All(Load.Bytes(damaged, args).Pairs, AssertConsistent)
                );
                Assert.True(failure is null or InputException, $"{args} {Convert.ToBase64String(damaged)}: {failure}");
                read += failure is null ? 1 : 0;
            }

            Assert.InRange(read, 1, cases - 1);
        });

    private static void AssertConsistent(Pair pair)
    {
        Assert.Equal(pair.X.Length, pair.Y.Length);
        Assert.All(pair.X, x => Assert.True(double.IsFinite(x)));
        Assert.Equal(Enumerable.Range(0, pair.Levels.Length), pair.Y.Distinct().Order());
    }
}
