using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Polychoric;

/// <summary>A table laid out for the careful search, without the levels that it has given up.</summary>
internal sealed class TableProblem
{
    // A cell that counts for less has no pull on ρ that the search could feel.
    private const double Negligible = 1e-10;

    private readonly TableMargin _first = new();
    private readonly TableMargin _second = new();
    private CrossTable _table = null!;
    private int? _setAside;
    private double[] _counting = [];

    public TableEvaluation Evaluation { get; } = new();

    public bool KeepsAll => Evaluation.Size == _table.Size;

    /// <summary>Whether the cell that is set aside has ceased to be crowded, which ends the search.</summary>
    public bool ExpectsSetAside { get; private set; }

    /// <summary>Lays out every level with its start, and returns the first guess at ρ before it is bounded.</summary>
    public double Begin(CrossTable table, CellLimit limit, int? setAside = null)
    {
        _table = table;
        _setAside = setAside;
        _first.KeepAll(table.Rows);
        _second.KeepAll(table.Columns);
        Layout();
        Evaluation.Limit = limit;
        double guess = TableStart<ScalarLane>.Write(Evaluation.View).Value;
        Evaluation.Margins[..table.Rows].CopyTo(_first.Shares);
        Evaluation.Margins[table.Rows..].CopyTo(_second.Shares);
        return guess;
    }

    /// <summary>Lays out the levels that a fit kept, at its parameters.</summary>
    public void Resume(TableFit fit)
    {
        _table = fit.Table;
        _setAside = fit.SetAside;
        _first.KeepAll(_table.Rows);
        _second.KeepAll(_table.Columns);
        if (fit.Status != FitStatus.Converged)
        {
            _first.Kept.RemoveAll(fit.GivenUp(ofFirst: true).Contains);
            _second.Kept.RemoveAll(fit.GivenUp(ofFirst: false).Contains);
        }

        Layout();
        Evaluation.Limit = fit.Limit;
        foreach ((int parameter, int place) in Places().Index())
        {
            if (place >= 0)
            {
                Evaluation.At[place] = fit.At.Span[parameter];
            }
        }
    }

    /// <summary>
    /// Evaluates the loss. Where a cell is set aside, it is that of the other cells given that a row is in one of them,
    /// which adds log(1 − p) for the cell's p. That has the slope of a share f = p/(1 − p) in the cell, and its
    /// curvature less f·(1 + f) times the outer product of the cell's scores.
    /// </summary>
    public void Evaluate(IPairKernels kernels)
    {
        TableEvaluation table = Evaluation;
        int row = _setAside is null ? -1 : _first.Kept.IndexOf(_setAside.Value / _table.Columns),
            column = _setAside is null ? -1 : _second.Kept.IndexOf(_setAside.Value % _table.Columns),
            cell = (row * table.Columns) + column;
        ExpectsSetAside = false;
        if (row < 0 || column < 0)
        {
            kernels.Evaluate(table);
            return;
        }

        table.Shares[cell] = 0;
        kernels.Evaluate(table);
        double p = table.Probabilities[cell],
            f = table.Shares[cell] = p / (1 - p),
            loss = table.Loss + Math.Log(1 - p);
        ExpectsSetAside = p > 0.5 * _table.Weights[_setAside!.Value] / _table.Total;
        kernels.Evaluate(table);
        table.Loss = loss;
        Span<int> places = stackalloc int[TableEvaluation.ScoresPerCell];
        Span<double> scores = table.Scores.Slice(cell * places.Length, places.Length);
        table.WritePlaces(row, column, places);
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                table.Hessian[(places[i] * table.Stride) + places[j]] -= f * (1 + f) * scores[i] * scores[j];
            }
        }

        scores.Clear();
        table.Shares[cell] = 0;
    }

    /// <summary>Which of the evaluation's parameters each of the whole table's is; negative if infinite.</summary>
    public int[] Places() => [0, .. _first.Places(1), .. _second.Places(Evaluation.Rows)];

    /// <summary>Writes the parameters, the probabilities and the loss, for the whole table.</summary>
    public void WriteTo(TableFit fit)
    {
        int[] places = Places();
        for (int i = 0; i < places.Length; i++)
        {
            fit.At.Span[i] = places[i] switch
            {
                TableMargin.BelowAll => double.NegativeInfinity,
                TableMargin.AboveAll => double.PositiveInfinity,
                int place => Evaluation.At[place],
            };
        }

        Expand(Evaluation.Probabilities, givenUp: 0, fit.Probabilities);
        fit.Loss = Evaluation.Loss;
        for (int cell = 0; cell < _table.CellCount && !KeepsAll; cell++)
        {
            bool isKept = _first.Kept.Contains(cell / _table.Columns) && _second.Kept.Contains(cell % _table.Columns);
            fit.Loss += isKept ? 0 : fit.Limit.LossAtZero(fit.ShareOf(cell));
        }
    }

    /// <summary>From the cells that are kept to all cells.</summary>
    public void Expand(ReadOnlySpan<double> kept, double givenUp, Span<double> all)
    {
        all.Fill(givenUp);
        int next = 0;
        foreach (int row in _first.Kept)
        {
            foreach (int column in _second.Kept)
            {
                all[(row * _table.Columns) + column] = kept[next++];
            }
        }
    }

    /// <summary>Gives up a level of each side that has vanished, if any has. The evaluation is then stale.</summary>
    public bool TryGiveUp()
    {
        TableEvaluation table = Evaluation;
        Span<double> inRows = stackalloc double[table.Rows],
            inColumns = stackalloc double[table.Columns],
            probabilities = table.Probabilities;
        for (int row = 0, cell = 0; row < inRows.Length; row++)
        {
            for (int column = 0; column < inColumns.Length; column++, cell++)
            {
                inRows[row] += probabilities[cell];
                inColumns[column] += probabilities[cell];
            }
        }

        // Both sides have their turn, so that the order of the columns changes nothing. The later parameters go first.
        if (!(TryGiveUp(_second, inColumns, table.Rows) | TryGiveUp(_first, inRows, 1)))
        {
            return false;
        }

        Layout();
        return true;
    }

    /// <summary>Whether the cells that counted in the last evaluation form a staircase.</summary>
    public bool IsStaircase()
    {
        ReadOnlySpan<double> shares = Evaluation.Shares,
            probabilities = Evaluation.Probabilities;
        Span<double> counting = Buffers.Reserve(ref _counting, shares.Length);
        for (int cell = 0; cell < shares.Length; cell++)
        {
            double p = probabilities[cell];
            counting[cell] = p < Negligible && Evaluation.Limit.Of(p) < Negligible ? 0 : shares[cell];
        }

        return CrossTable.IsStaircase(counting, Evaluation.Columns);
    }

    private bool TryGiveUp(TableMargin margin, ReadOnlySpan<double> probabilities, int firstThreshold)
    {
        for (int k = 0; k < probabilities.Length; k++)
        {
            if (margin.GiveUp(k, probabilities[k], Evaluation.Gradient[firstThreshold..]) is >= 0 and int gone)
            {
                // The buffer shrinks in place, so the parameters stay where they are put.
                Evaluation.At[(firstThreshold + gone + 1)..].CopyTo(Evaluation.At[(firstThreshold + gone)..]);
                return true;
            }
        }

        return false;
    }

    private void Layout()
    {
        Evaluation.Layout(_first.Kept.Count, _second.Kept.Count);
        Span<double> shares = Evaluation.Shares,
            spreads = Evaluation.Spreads;
        int next = 0;
        double perTotal = 1 / (_table.Total - (_setAside is { } aside ? _table.Weights[aside] : 0));
        foreach (int row in _first.Kept)
        {
            foreach (int column in _second.Kept)
            {
                int cell = (row * _table.Columns) + column;
                shares[next] = _table.Weights[cell] * perTotal;
                spreads[next++] = _table.Squares[cell] * perTotal * perTotal;
            }
        }
    }
}
