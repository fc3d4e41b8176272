namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// A question about the polychoric loss under a <see cref="CellLimit"/>, and its answer. The parameters are ρ, the
/// thresholds of the rows, then those of the columns. Cells go row by row.
/// </summary>
internal sealed class TableEvaluation
{
    /// <summary>A cell has scores for ρ, its row's lower and upper threshold, and its column's.</summary>
    public const int ScoresPerCell = 5;

    /// <summary>Stands for an infinite threshold: the normal density underflows before it.</summary>
    public const double Edge = 40;

    private double[] _shares = [];
    private double[] _at = [];
    private double[] _gradient = [];
    private double[] _hessian = [];
    private double[] _probabilities = [];
    private double[] _scores = [];

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public int Size => Rows + Columns - 1;

    /// <summary>
    /// The length of a row of the Hessian. The spare last place takes the terms of infinite thresholds.
    /// </summary>
    public int Stride => Size + 1;

    public CellLimit Limit { get; set; } = CellLimit.None;

    public Span<double> Shares => _shares.AsSpan(0, Rows * Columns);

    public Span<double> At => _at.AsSpan(0, Size);

    public double Loss { get; set; }

    public Span<double> Gradient => _gradient.AsSpan(0, Stride);

    /// <summary>Only the lower triangle is filled.</summary>
    public Span<double> Hessian => _hessian.AsSpan(0, Stride * Stride);

    public Span<double> Probabilities => _probabilities.AsSpan(0, Rows * Columns);

    /// <summary>∂log p of each cell that counts in full; 0 for one that is empty or over its limit.</summary>
    public Span<double> Scores => _scores.AsSpan(0, Rows * Columns * ScoresPerCell);

    public void Layout(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        Buffers.Reserve(ref _shares, rows * columns);
        Buffers.Reserve(ref _at, Size);
        Buffers.Reserve(ref _gradient, Stride);
        Buffers.Reserve(ref _hessian, Stride * Stride);
        Buffers.Reserve(ref _probabilities, rows * columns);
        Buffers.Reserve(ref _scores, rows * columns * ScoresPerCell);
    }

    /// <summary>Which parameter is the lower threshold of a row, from 0 to <see cref="Rows"/>.</summary>
    public int RowPlace(int row) => row == 0 || row == Rows ? Size : row;

    public int ColumnPlace(int column) => column == 0 || column == Columns ? Size : Rows - 1 + column;

    public double RowCut(int row) =>
        row == 0 ? -Edge
        : row == Rows ? Edge
        : _at[row];

    public double ColumnCut(int column) =>
        column == 0 ? -Edge
        : column == Columns ? Edge
        : _at[Rows - 1 + column];

    /// <summary>Which parameters a cell's scores belong to.</summary>
    public void WritePlaces(int row, int column, Span<int> places)
    {
        places[0] = 0;
        places[1] = RowPlace(row);
        places[2] = RowPlace(row + 1);
        places[3] = ColumnPlace(column);
        places[4] = ColumnPlace(column + 1);
    }

    public void ClearAnswer()
    {
        Gradient.Clear();
        Hessian.Clear();
        Scores.Clear();
        Loss = 0;
    }
}
