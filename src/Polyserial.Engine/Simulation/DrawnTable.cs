namespace Polyserial.Engine.Simulation;

/// <summary>One repetition's data set, of any study.</summary>
public sealed class DrawnTable
{
    internal const int MissingLevel = 0;

    /// <summary>Makes room for columns with so many levels each, where 0 means continuous.</summary>
    internal DrawnTable(int rows, int[] levelCounts)
    {
        const double BytesPerValue = sizeof(double) + sizeof(int);
        double bytes = BytesPerValue * rows * levelCounts.Length;
        if (!MemoryBudget.IsTrivial(bytes))
        {
            MemoryBudget.Require(bytes, $"{rows:N0} rows of {levelCounts.Length} columns", "Lower 'n' or the threads.");
        }

        Rows = rows;
        LevelCounts = levelCounts;
        Values = Array.ConvertAll(levelCounts, _ => new double[rows]);
        Levels = Array.ConvertAll(levelCounts, count => count > 0 ? new int[rows] : null);
    }

    /// <summary>x and y in a polyserial pair. Otherwise ordinal columns are y1, y2…, and the rest x1, x2….</summary>
    public IReadOnlyList<string> Names => field ??= NamesOf(LevelCounts);

    /// <summary>How many levels each column can take; 0 for a continuous one.</summary>
    public IReadOnlyList<int> LevelCounts { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>How many rows, from the first on, are contaminated.</summary>
    public int ContaminatedRows { get; internal set; }

    /// <summary>A continuous column, or the latent variable of an ordinal one.</summary>
    internal double[][] Values { get; }

    /// <summary>An ordinal column; null for a continuous one.</summary>
    internal int[]?[] Levels { get; }

    /// <summary>A copy of a column, with levels counted from 1 and NaN where a value is missing.</summary>
    public double[] GetColumn(int column) =>
        Levels[column] is { } levels
            ? Array.ConvertAll(levels, level => level == MissingLevel ? double.NaN : level)
            : [.. Values[column]];

    /// <summary>The columns, as a matrix is fitted to them.</summary>
    public MatrixData ToMatrixData()
    {
        var columns = new MatrixColumn[Values.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Levels[i] is { } levels
                ? MatrixColumn.Ordinal(Names[i], levels, MissingLevel)
                : MatrixColumn.Continuous(Names[i], Values[i]);
        }

        return new(columns);
    }

    /// <summary>A table for the condition, which is the spare one where that has its shape.</summary>
    internal static DrawnTable For(SimulationCondition condition, DrawnTable? spare = null)
    {
        bool suits = spare?.Rows == condition.N && ReferenceEquals(spare.LevelCounts, condition.LevelCounts);
        DrawnTable table = suits ? spare! : new(condition.N, condition.LevelCounts);
        table.ContaminatedRows = condition.ContaminatedRows;
        return table;
    }

    internal static string[] NamesOf(IReadOnlyList<int> levelCounts)
    {
        int items = 0,
            numbers = 0;
        return levelCounts is [0, > 0]
            ? ["x", "y"]
            : [.. levelCounts.Select(count => count > 0 ? $"y{++items}" : $"x{++numbers}")];
    }
}
