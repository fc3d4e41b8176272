namespace Polyserial.Kernels.Bivariate;

/// <summary>The counts of a table in which every level occurs, row by row.</summary>
/// <param name="rows">The levels of the first variable.</param>
/// <param name="columns">The levels of the second.</param>
/// <param name="weights">Each cell's weight.</param>
/// <param name="squares">What its squared influence counts for in a variance, times the square of the total.</param>
/// <param name="total">The weight of all cells.</param>
internal class TableCounts(int rows, int columns, double[] weights, double[] squares, double total)
{
    public int Rows => rows;

    public int Columns => columns;

    /// <summary>The number of parameters.</summary>
    public int Size => Math.Max(rows + columns - 1, 0);

    public int CellCount => weights.Length;

    public ReadOnlySpan<double> Weights => weights;

    public ReadOnlySpan<double> Squares => squares;

    public double Total => total;
}

/// <summary>A search for the nearest minimum of a table's loss: what it starts from, and what it found.</summary>
/// <param name="counts">The table.</param>
/// <param name="limit">What a cell counts for at most.</param>
/// <param name="isResample">Whether four decimals of ρ are enough, and no influence is wanted.</param>
internal class TableMinimum(TableCounts counts, CellLimit limit, bool isResample)
{
    /// <summary>A step this short ends a resample's search. It is taken too, so the error is far smaller.</summary>
    public const double ResampleTolerance = 5e-4;

    /// <summary>Beside a robust fit, ML is a start and a figure to compare with. This leaves it good to 1e-3.</summary>
    public const double MlTolerance = 0.03;

    public const double LongestStep = 0.5;

    /// <summary>A step that raises the loss is cut to this share of itself.</summary>
    public const double Retreat = 0.4;

    private readonly double[] _values = new double[counts.Size + ((isResample ? 1 : 2) * counts.CellCount)];

    public TableCounts Counts => counts;

    public CellLimit Limit => limit;

    public bool IsResample => isResample;

    /// <summary>
    /// The parameters to start from. Without them a robust search first finds <see cref="MlRho"/>. It goes on from
    /// there where its limit allows for chance, and starts from the margins, as published, where it does not.
    /// </summary>
    public ReadOnlyMemory<double> Start { get; init; }

    /// <summary>Whether the values below have been written.</summary>
    public bool IsFound { get; set; }

    /// <summary>ρ and all thresholds. A level that was given up lies between equal ones, perhaps infinite.</summary>
    public Memory<double> At => _values.AsMemory(0, counts.Size);

    public Span<double> Probabilities => _values.AsSpan(counts.Size, counts.CellCount);

    /// <summary>How far ρ moves for each unit of share that is added to a cell.</summary>
    public Span<double> Influence => _values.AsSpan(counts.Size + counts.CellCount);

    public double Loss { get; set; }

    /// <summary>The standard error of ρ that its influence gives.</summary>
    public double Error { get; set; }

    /// <inheritdoc cref="TableInfluence{T}.PlainError"/>
    public double PlainError { get; set; }

    /// <summary>ρ by maximum likelihood, where the search had no start.</summary>
    public double? MlRho { get; set; }
}
