namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// The numbers of a polychoric fit, of one table or of a table in each lane. The parameters are ρ, the thresholds of
/// the rows, then those of the columns. Cells go row by row.
/// </summary>
internal readonly unsafe struct TableView<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>A cell has scores for ρ, its row's lower and upper threshold, and its column's.</summary>
    public const int ScoresPerCell = 5;

    public readonly int Rows;
    public readonly int Columns;

    /// <summary>They come first, so they stay in place when the table is laid out with fewer levels.</summary>
    public readonly T* At;

    public readonly T* Gradient;

    /// <summary>The Hessian's inverse times a parameter's unit vector.</summary>
    public readonly T* Direction;

    /// <summary>The shares of the rows' levels, then of the columns'.</summary>
    public readonly T* Margins;

    /// <summary>Only the lower triangle is filled.</summary>
    public readonly T* Hessian;

    public readonly T* Shares;

    public readonly T* Probabilities;

    /// <summary>The lesser of a cell's share and its limit.</summary>
    public readonly T* Counted;

    /// <summary>The weight in the Hessian of the outer product of a cell's scores.</summary>
    public readonly T* Outer;

    /// <summary>What a cell's squared influence counts for in a variance.</summary>
    public readonly T* Spreads;

    public readonly T* Influence;

    /// <summary>∂log p of each cell that counts in full; 0 for one that is empty or over its limit.</summary>
    public readonly T* Scores;

    /// <summary>At each crossing of two thresholds, Σ ±(counted/p)·density over the cells around it.</summary>
    public readonly T* OnCorners;

    public TableView(int rows, int columns, Simd.PinnedBuffer memory)
    {
        Rows = rows;
        Columns = columns;
        At = memory.Reserve<T>(((4 + Stride) * Stride) + ((6 + ScoresPerCell) * PaddedCells) + Corners);
        Gradient = At + Stride;
        Direction = Gradient + Stride;
        Margins = Direction + Stride;
        Hessian = Margins + Stride;
        OnCorners = Hessian + (Stride * Stride);
        Shares = OnCorners + Corners;
        Probabilities = Shares + PaddedCells;
        Counted = Probabilities + PaddedCells;
        Outer = Counted + PaddedCells;
        Spreads = Outer + PaddedCells;
        Influence = Spreads + PaddedCells;
        Scores = Influence + PaddedCells;
    }

    public int Size => Rows + Columns - 1;

    /// <summary>
    /// The length of a row of the Hessian. The spare last place takes the terms of infinite thresholds.
    /// </summary>
    public int Stride => Rows + Columns;

    public int Cells => Rows * Columns;

    /// <summary>The cells of a single table fill whole vectors of any width.</summary>
    public int PaddedCells => (Cells + 7) & -8;

    /// <summary>The crossings of two thresholds, infinite ones included.</summary>
    public int Corners => (Rows + 1) * (Columns + 1);

    /// <summary>Which parameter is the lower threshold of a row, from 0 to <see cref="Rows"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public int RowPlace(int row) => row == 0 || row == Rows ? Size : row;

    [MethodImpl(AggressiveInlining)]
    public int ColumnPlace(int column) => column == 0 || column == Columns ? Size : Rows - 1 + column;
}
