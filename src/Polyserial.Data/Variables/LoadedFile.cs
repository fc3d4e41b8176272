using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>What is known of a file once it is read and checked.</summary>
internal abstract class LoadedFile(TableVariables table, VariableOptions options, string? path)
{
    /// <summary>Null for standard input.</summary>
    public string? Path => path;

    public string SourceName => Path is null ? "standard input" : System.IO.Path.GetFileName(Path);

    /// <summary>Whether every column was asked for by name.</summary>
    public bool Named { get; } = options.Named;

    /// <summary>What each column was taken for; empty if <see cref="Named"/>.</summary>
    public IReadOnlyList<ColumnSummary> Columns { get; } = table.Summaries;

    /// <summary>What concerns the file as a whole.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; } = table.Warnings;

    protected static TableVariables ReadTable(Stream input, TableOptions reading, VariableOptions options)
    {
        string[] typed = [.. options.X, .. options.Y, .. options.Covariates, .. options.Columns];
        string[] expected = [.. typed.SelectMany(CommaList.Split)];
        reading = reading with { ExpectedNames = expected, Missing = MissingOption.InAnyColumn(options.Missing) };
        var warnings = new List<Warning>();
        using var file = new TableFile(input, reading, warnings);
        return new(file.Open(), options, warnings);
    }
}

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
        if (count > Limits.Pairs)
        {
            throw new InputException(
                $"That makes {count:N0} pairs; the limit is {Limits.Pairs:N0}. "
                    + $"Name fewer columns with {Setting.X} and {Setting.Y}."
            );
        }

        PairCount = (int)count;
    }

    /// <summary>Made on demand: for each x, each y, and within that each group.</summary>
    public IEnumerable<Pair> Pairs { get; }

    public int PairCount { get; }

    /// <summary>No pair has more levels.</summary>
    public int MostLevels { get; }

    public static LoadedInput Read(Stream input, string? path, TableOptions reading, VariableOptions options) =>
        new(ReadTable(input, reading, options), options, path);
}

/// <summary>A file as whole columns, with their missing values. Going through its groups cannot fail.</summary>
internal sealed class LoadedColumns : LoadedFile
{
    /// <summary>A table in memory can have weights and clusters that are none of its columns.</summary>
    public LoadedColumns(TableVariables table, VariableOptions options, string? path, RowDesign? design = null)
        : base(table, options, path)
    {
        Variables = table.All;
        Groups = table.Groups.Select(group => ColumnGroup.Of(table, group, design ?? table.Design));
        RowCount = table.RowCount;
        GroupCount = table.Groups.Length;
    }

    /// <summary>The columns over all rows, in the order of <c>--columns</c> or else of the file.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>Made on demand: one for each value of <c>--by</c>, or one in all.</summary>
    public IEnumerable<ColumnGroup> Groups { get; }

    public int GroupCount { get; }

    public int RowCount { get; }

    public static LoadedColumns Read(Stream input, string? path, TableOptions reading, VariableOptions options) =>
        new(ReadTable(input, reading, options), options, path);
}
