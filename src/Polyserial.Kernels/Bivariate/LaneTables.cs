using Polyserial.Kernels.Grids;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// Evaluates tables of one shape, a table in each lane. Every lane gets the same operations on its own numbers, so no
/// answer depends on the other lanes.
/// </summary>
internal sealed unsafe class LaneTables<T>
    where T : unmanaged, IVectorLane<T>
{
    // A level that has shrunk to this share of its observed size may be on its way to being given up.
    private const double Shrunken = 0.01;

    private readonly PinnedBuffer _memory = new();
    private readonly PinnedBuffer _cornerMemory = new();
    private TableView<T> _view;
    private CornerGrid<T> _grid;
    private CornerNode<T>* _nodes;
    private T* _below;
    private T* _heights;

    public ref readonly TableView<T> View => ref _view;

    // Differences of the distribution function leave these probabilities enough digits. A cell over its limit pulls
    // with at most √p, so it can do with fewer.
    private static double LeastInFull => T.IsSingle ? 2e-6 : 1e-7;

    private static double LeastOverLimit => T.IsSingle ? 0 : 1e-10;

    private static double LeastProbability => T.IsSingle ? 1e-7 : 1e-14;

    public void Layout(int rows, int columns)
    {
        _view = new(rows, columns, _memory);
        int corners = _view.Corners;
        T* first = _cornerMemory.Reserve<T>((4 * corners) + (2 * _view.Size) + (3 * LegendreRules.MostNodes));
        new Span<T>(first, 4 * corners).Clear();
        first[corners - 1] = T.Of(1);
        _grid = new(first, first + corners, first + (2 * corners), first + (3 * corners));
        _below = first + (4 * corners);
        _heights = _below + _view.Size;
        _nodes = (CornerNode<T>*)(_heights + _view.Size);
    }

    /// <summary>
    /// Writes the view's sums and returns the loss. It is infinite for a table that is not ordinary here: with a steep
    /// ρ, a level that has all but vanished, or rows in a cell far out in a tail.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public T Evaluate(LaneLimit<T> limit)
    {
        ref readonly TableView<T> view = ref _view;
        T rho = view.At[0],
            s = T.Sqrt(TableSums<T>.Slope(rho)),
            end = rho / (T.Of(1) + s);
        int thresholds = view.Size - 1;
        NormalMargin<T>.Write(new(view.At + 1, thresholds), new(_below + 1, thresholds), new(_heights + 1, thresholds));
        WriteCdf(PlaceNodes(end));
        WriteSlopes(rho, T.Of(1) / s);
        WriteProbabilities();
        T loss = TableSums<T>.Weigh(limit, view.Cells, view.Shares, view.Probabilities, view.Counted, view.Outer);
        AddCells();
        TableSums<T>.AddSecondDerivatives(view);
        T room = T.Min(RoomOfLevels(1, view.Margins, view.Rows), RoomOfCells());
        room = T.Min(room, RoomOfLevels(view.Rows, view.Margins + view.Rows, view.Columns));
        room = T.Min(room, T.Of(LegendreRules.OnePanel) - T.Abs(end));
        return T.IfLess(T.Of(0), room, loss, T.Of(double.PositiveInfinity));
    }

    /// <summary>Each lane gets the rule that its own ρ needs, and then nodes of no weight.</summary>
    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<CornerNode<T>> PlaceNodes(T end)
    {
        T half = end * T.Of(0.5),
            unserved = T.Of(1);
        int count = 0;
        foreach ((double reach, Rule rule) in T.IsSingle ? LegendreRules.Rough : LegendreRules.Precise)
        {
            T takes = T.IfLess(T.Abs(end), T.Of(reach), unserved, T.Of(0));
            unserved -= takes;
            if (T.Sum(takes) == 0)
            {
                continue;
            }

            // Until the last loop, a node holds its weight and its place on [−1, 1].
            new Span<CornerNode<T>>(_nodes + count, rule.Nodes.Length - count).Clear();
            count = rule.Nodes.Length;
            for (int k = 0; k < count; k++)
            {
                T weight = T.MulAdd(takes, T.Of(rule.Weights[k]), _nodes[k].Weight);
                _nodes[k] = new(weight, default, T.MulAdd(takes, T.Of(rule.Nodes[k]), _nodes[k].OnSum));
            }
        }

        for (int k = 0; k < count; k++)
        {
            _nodes[k] = NormalCorner<T>.Node(T.MulAdd(half, _nodes[k].OnSum, half), half * _nodes[k].Weight);
        }

        return new(_nodes, count);
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteCdf(ReadOnlySpan<CornerNode<T>> nodes)
    {
        T* at = _view.At,
            below = _below,
            cdf = _grid.Cdf + _view.Columns + 1;
        nint rows = _view.Rows,
            size = _view.Size;
        for (nint i = 1; i < rows; i++)
        {
            cdf++;
            for (nint j = rows; j < size; j++)
            {
                *cdf++ = T.MulAdd(below[i], below[j], NormalCorner<T>.Integral(nodes, at[i], at[j]));
            }

            *cdf++ = below[i];
        }

        for (nint j = rows; j < size; j++)
        {
            *++cdf = below[j];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteSlopes(T rho, T perS)
    {
        T* at = _view.At,
            heights = _heights,
            alongA = _grid.AlongA,
            alongB = _grid.AlongB,
            density = _grid.Density;
        nint rows = _view.Rows,
            size = _view.Size,
            k = _view.Columns + 2;
        for (nint i = 1; i < rows; i++, k += 2)
        {
            for (nint j = rows; j < size; j++, k++)
            {
                density[k] = NormalCorner<T>
                    .Slopes(at[i], at[j], heights[i], heights[j], rho, perS, out alongA[k], out alongB[k]);
            }

            alongA[k] = heights[i];
        }

        for (nint j = rows; j < size; j++, k++)
        {
            alongB[k] = heights[j];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteProbabilities()
    {
        CornerGrid<T> grid = _grid;
        T* probabilities = _view.Probabilities;
        nint columns = _view.Columns;
        for (nint row = 0, low = 0; row < _view.Rows; row++, low++)
        {
            for (nint column = 0; column < columns; column++, low++)
            {
                *probabilities++ = T.Max(grid.Probability(low, low + columns + 1), T.Of(LeastProbability));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddCells()
    {
        TableSums<T>.Clear(_view);
        TableView<T> view = _view;
        CornerGrid<T> grid = _grid;
        for (int row = 0, cell = 0; row < view.Rows; row++)
        {
            for (int column = 0; column < view.Columns; column++, cell++)
            {
                nint low = cell + row;
                grid.WriteTerms(low, low + view.Columns + 1, view.Probabilities[cell], out CellTerms<T> terms);
                TableSums<T>.AddCell(view, row, column, terms);
            }
        }
    }

    /// <summary>Positive where no level has shrunk too far, which also keeps the thresholds in order.</summary>
    [MethodImpl(AggressiveInlining)]
    private T RoomOfLevels(int first, T* margin, int levels)
    {
        T below = T.Of(0),
            room = T.Of(1);
        for (int k = 0; k < levels; k++)
        {
            T above = k < levels - 1 ? _below[first + k] : T.Of(1);
            room = T.Min(room, T.NegMulAdd(margin[k], T.Of(Shrunken), above - below));
            below = above;
        }

        return room;
    }

    /// <summary>Positive where no rows lie too far out.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T RoomOfCells()
    {
        T* shares = _view.Shares,
            counted = _view.Counted,
            probabilities = _view.Probabilities;
        T room = T.Of(1);
        for (nint cell = 0, cells = _view.Cells; cell < cells; cell++)
        {
            T least = T.IfLess(counted[cell], shares[cell], T.Of(LeastOverLimit), T.Of(LeastInFull));
            room = T.Min(room, T.IfLess(T.Of(0), shares[cell], probabilities[cell] - least, T.Of(1)));
        }

        return room;
    }
}
