using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>A file as pairs of a continuous and an ordinal column. Going through them cannot fail.</summary>
internal sealed class LoadedInput : LoadedFile
{
    private LoadedInput(TableVariables table, VariableOptions options, string? path)
        : base(table, options, path)
    {
        ContinuousVariable[] xs = [.. table.All.OfType<ContinuousVariable>()];
        OrdinalVariable[] ys = [.. table.All.OfType<OrdinalVariable>()];
        var maker = new PairMaker(table.Design);
        Pairs = from x in xs from y in ys from rows in table.Groups select maker.Make(x, y, rows);
        MostLevels = ys.Max(y => y.Levels.Length);
        long count = (long)xs.Length * ys.Length * table.Groups.Length;
        PairCount =
            count <= Limits.Pairs
                ? (int)count
                : throw new InputException(
                    $"That makes {count:N0} pairs; the limit is {Limits.Pairs:N0}. Name fewer columns with --x and --y."
                );
    }

    /// <summary>Made on demand: for each x, each y, and within that each group.</summary>
    public IEnumerable<Pair> Pairs { get; }

    public int PairCount { get; }

    /// <summary>No pair has more levels.</summary>
    public int MostLevels { get; }

    public static LoadedInput Read(Stream input, string? path, TableOptions reading, VariableOptions options) =>
        new(new TableVariables(input, reading, options), options, path);
}
