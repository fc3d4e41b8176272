using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// A question about the polychoric loss of one table under a <see cref="CellLimit"/>, and its answer, laid out as a
/// <see cref="TableView{T}"/> says.
/// </summary>
internal sealed unsafe class TableEvaluation
{
    public const int ScoresPerCell = TableView<ScalarLane>.ScoresPerCell;

    /// <summary>Stands for an infinite threshold: the normal density underflows before it.</summary>
    public const double Edge = 40;

    private readonly PinnedBuffer _memory = new();
    private TableView<ScalarLane> _view;

    public ref readonly TableView<ScalarLane> View => ref _view;

    public int Rows => _view.Rows;

    public int Columns => _view.Columns;

    public int Size => _view.Size;

    public int Stride => _view.Stride;

    public CellLimit Limit { get; set; } = CellLimit.None;

    public double Loss { get; set; }

    public Span<double> Shares => new(_view.Shares, _view.Cells);

    public Span<double> Spreads => new(_view.Spreads, _view.Cells);

    public Span<double> At => new(_view.At, Size);

    public Span<double> Gradient => new(_view.Gradient, Stride);

    public Span<double> Direction => new(_view.Direction, Stride);

    public Span<double> Margins => new(_view.Margins, Stride);

    public Span<double> Hessian => new(_view.Hessian, Stride * Stride);

    public Span<double> Probabilities => new(_view.Probabilities, _view.Cells);

    public Span<double> Scores => new(_view.Scores, _view.Cells * ScoresPerCell);

    public Span<double> Influence => new(_view.Influence, _view.Cells);

    public void Layout(int rows, int columns)
    {
        _view = new(rows, columns, _memory);
        new Span<double>(_view.Shares, _view.PaddedCells).Clear();
        new Span<double>(_view.Probabilities, _view.PaddedCells).Fill(1);
    }

    public double RowCut(int row) =>
        row == 0 ? -Edge
        : row == Rows ? Edge
        : At[row];

    public double ColumnCut(int column) =>
        column == 0 ? -Edge
        : column == Columns ? Edge
        : At[Rows - 1 + column];

    /// <summary>Which parameters a cell's scores belong to.</summary>
    public void WritePlaces(int row, int column, Span<int> places)
    {
        places[0] = 0;
        places[1] = _view.RowPlace(row);
        places[2] = _view.RowPlace(row + 1);
        places[3] = _view.ColumnPlace(column);
        places[4] = _view.ColumnPlace(column + 1);
    }

    public void ClearAnswer()
    {
        Gradient.Clear();
        Hessian.Clear();
        Scores.Clear();
        Loss = 0;
    }
}
