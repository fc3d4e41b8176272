namespace Polyserial.Cli.Tests.Input;

public sealed class CountLimitTests
{
    [Fact]
    public void Too_many_groups_are_refused()
    {
        string table =
            "x,y,g\n" + string.Concat(Enumerable.Range(0, 100_001).Select(row => $"{row}.5,{row % 2},{row}\n"));
        Assert.Contains(
            "more than 100,000 distinct values",
            Tool.Pipe(table, "fit", "-", "--x", "x", "--y", "y", "--by", "g").Error
        );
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
        Assert.Contains("10,240,000 pairs", Tool.Pipe(table, "fit", "-").Error);
    }
}
