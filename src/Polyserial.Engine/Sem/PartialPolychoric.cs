using System.Runtime.InteropServices;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Sem;

/// <summary>
/// Each row has a rectangle of its own, and ψ is the score of its probability. The robust estimator limits what a cell
/// of the two items' table counts for, as it does without predictors, but expects what the predictors imply.
/// </summary>
/// <remarks>
/// A cell over its limit adds the limit times its rows' mean score to Ψ. One more row in it changes only that mean, so
/// the row's ψ is its own score less the mean. And any row raises the limit, by what is expected of it there.
/// </remarks>
internal sealed class PartialPolychoric : PartialCorrelation
{
    // Below this, a rectangle's probability is mostly rounding error.
    private const double LeastProbability = 1e-12;
    private const double Furthest = 38;

    // Expected counts only set the limits, so rows whose shifts agree to this width can share their mean predictors.
    private const double StratumWidth = 0.25;

    private readonly NormalRectangles _normal = new();
    private readonly OrdinalMargin _first;
    private readonly OrdinalMargin _second;
    private readonly CellLimit _limit = CellLimit.None;
    private readonly MergedRows _points;
    private readonly int _cells;
    private readonly double _total;
    private readonly double[] _observed;
    private readonly CellState[] _states;
    private readonly List<Stratum> _strata = [];
    private readonly int[] _stratumOf;

    // The points' rectangles, and then each stratum's for every cell.
    private readonly Sides[] _sides;
    private readonly Rectangle[] _rectangles;
    private double _pseudoCountSquare;

    public PartialPolychoric(OrdinalMargin first, OrdinalMargin second, MatrixOptions options)
        : base(first, second)
    {
        (_first, _second, _cells) = (first, second, first.Levels.Length * second.Levels.Length);
        _points = new(Rows, Used, _cells, row => (first.LevelOf(row) * second.Levels.Length) + second.LevelOf(row));
        Correct(options.Polychoric.Correction);
        (_observed, _states, _stratumOf) = (new double[_cells], new CellState[_cells], new int[_points.Count]);
        for (int i = 0; i < _points.Count; i++)
        {
            _observed[_points.Cells[i]] += _points.Weights[i];
            _total += _points.Weights[i];
        }

        if (options.Estimator.Kind == EstimatorKind.Robust)
        {
            bool areSampling = Rows.Sample.Weights.AreSampling;
            double squares = Used.Sum(row => Rows.Weight(row) * (areSampling ? Rows.Weight(row) : Rows.Trust(row)));
            _limit = options.Polychoric.LimitFor(_total * _total / squares);
            Stratify();
        }

        _sides = GC.AllocateUninitializedArray<Sides>(_points.Count + (_strata.Count * _cells));
        _rectangles = GC.AllocateUninitializedArray<Rectangle>(_sides.Length);
        for (int i = 0; i < _sides.Length; i++)
        {
            int cell = Locate(i, out ReadOnlySpan<double> x);
            (int row, int column) = Math.DivRem(cell, second.Levels.Length);
            (double a, double b) = (first.Shift(x), second.Shift(x));
            _sides[i] = new(
                End(first, row, a),
                End(first, row + 1, a),
                End(second, column, b),
                End(second, column + 1, b)
            );
        }

        static double End(OrdinalMargin margin, int level, double shift) =>
            Math.Clamp(margin.Cut(level) - shift, -Furthest, Furthest);
    }

    /// <summary>At the last ρ, the share of the rows by which cells are over their limits.</summary>
    public double Excess => _states.Select((state, cell) => (1 - state.Kept) * _observed[cell]).Sum() / _total;

    protected override double OwnVariance => _pseudoCountSquare * Math.Pow(ScoreOf(_points.Count - 1).Score, 2);

    /// <summary>A corner cell's share of the rows, and the share that is expected at the last ρ.</summary>
    public (double Observed, double Expected) Corner(bool isFirstHigh, bool isSecondHigh)
    {
        int width = _second.Levels.Length;
        int cell = (isFirstHigh ? _cells - width : 0) + (isSecondHigh ? width - 1 : 0);
        return (_observed[cell] / _total, _strata.Select((own, k) => own.Weight * Expected(k, cell).P).Sum() / _total);
    }

    protected override (double Sum, double Slope) Evaluate(double rho)
    {
        _normal.Evaluate(_sides, rho, _rectangles);
        double[] sums = new double[_cells];
        double[] slopes = new double[_cells];
        for (int i = 0; i < _points.Count; i++)
        {
            (double perP, double score, double onP) = ScoreOf(i);
            sums[_points.Cells[i]] += _points.Weights[i] * score;
            slopes[_points.Cells[i]] +=
                _points.Weights[i] * ((perP * _rectangles[i].Bend) + (onP * _rectangles[i].Rise));
        }

        (double sum, double slope) = (0, 0);
        for (int cell = 0; cell < _cells; cell++)
        {
            (double expected, double rise) = (LeastProbability, 0);
            for (int k = 0; k < _strata.Count; k++)
            {
                expected += _strata[k].Weight / _total * Expected(k, cell).P;
                rise += _strata[k].Weight * Expected(k, cell).Rise;
            }

            CellState state = _states[cell] = StateOf(_observed[cell], sums[cell], expected);
            sum += state.Kept * sums[cell];
            slope += (state.Kept * slopes[cell]) + (state.OnExpected * rise);
        }

        return (sum, slope);
    }

    protected override void Describe(double[] scores, double[] alongFirst, double[] alongSecond)
    {
        double[] raised = new double[Math.Max(_strata.Count, 1)];
        for (int k = 0, i = _points.Count; k < _strata.Count; k++)
        {
            foreach (CellState state in _states)
            {
                raised[k] += state.Lift + (state.OnExpected * _rectangles[i].P);
                Add(i, default(Sides).Plus(state.OnExpected * _strata[k].Weight, _rectangles[i].OfP));
                i++;
            }
        }

        double[] byPoint = new double[_points.Count];
        for (int i = 0; i < byPoint.Length; i++)
        {
            (double perP, double score, double onP) = ScoreOf(i);
            CellState state = _states[_points.Cells[i]];
            double weight = state.Kept * _points.Weights[i];
            byPoint[i] = (state.Kept * (score - state.Mean)) + raised[_stratumOf[i]];
            Add(i, default(Sides).Plus(weight * perP, _rectangles[i].OfRise).Plus(weight * onP, _rectangles[i].OfP));
        }

        foreach (int row in Used)
        {
            scores[row] = byPoint[_points.PointOf[row]];
        }

        void Add(int rectangle, Sides along)
        {
            (int row, int column) = Math.DivRem(Locate(rectangle, out ReadOnlySpan<double> x), _second.Levels.Length);
            _first.AddGradient(alongFirst, row, x, along.FirstLow, along.FirstHigh);
            _second.AddGradient(alongSecond, column, x, along.SecondLow, along.SecondHigh);
        }
    }

    private CellState StateOf(double observed, double scores, double expected)
    {
        (double limit, double bend, double mean) = (_limit.Of(expected), _limit.Bend(expected), scores / observed);
        return observed > _total * limit
            ? new(_total * limit / observed, mean, mean * (limit - bend) / expected, mean * bend)
            : new(1, 0, 0, 0);
    }

    /// <summary>A point's score Rise/P, between its derivatives along Rise and along P.</summary>
    private (double PerP, double Score, double OnP) ScoreOf(int point)
    {
        ref Rectangle own = ref _rectangles[point];
        double perP = 1 / double.MaxNative(own.P, LeastProbability);
        return (perP, own.Rise * perP, own.P > LeastProbability ? -own.Rise * perP * perP : 0);
    }

    private ref Rectangle Expected(int stratum, int cell) => ref _rectangles[_points.Count + (stratum * _cells) + cell];

    /// <summary>A rectangle's cell and predictors.</summary>
    private int Locate(int rectangle, out ReadOnlySpan<double> x)
    {
        bool isPoint = rectangle < _points.Count;
        x = isPoint ? _points.X(rectangle) : _strata[(rectangle - _points.Count) / _cells].X;
        return isPoint ? _points.Cells[rectangle] : (rectangle - _points.Count) % _cells;
    }

    /// <summary>Gives the one empty cell of a 2 by 2 table part of a row, as the matrix does.</summary>
    private void Correct(double part)
    {
        if (
            _cells == 4
            && part > 0
            && Enumerable.Range(0, 4).Except(_points.Cells[.._points.Count]).ToArray() is [int empty]
        )
        {
            double oneRow = Used.Sum(Rows.Weight) / Used.Sum(row => Rows.Sample.Weights.CountOf(Rows.Weight(row)));
            _points.AddPseudoCount(empty, part * oneRow);
            _pseudoCountSquare = part * oneRow * oneRow;
        }
    }

    private void Stratify()
    {
        var found = new Dictionary<long, int>();
        for (int i = 0; i < _points.Count; i++)
        {
            ReadOnlySpan<double> x = _points.X(i);
            long key = (long)(
                (Math.Round(_first.Shift(x) / StratumWidth) * 1e6) + Math.Round(_second.Shift(x) / StratumWidth)
            );
            ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(found, key, out bool isKnown);
            if (!isKnown)
            {
                index = _strata.Count;
                _strata.Add(new(new double[x.Length]));
            }

            _stratumOf[i] = index;
            _strata[index].Weight += _points.Weights[i];
        }

        for (int i = 0; i < _points.Count; i++)
        {
            Stratum own = _strata[_stratumOf[i]];
            Spans.AddScaled(own.X, _points.Weights[i] / own.Weight, _points.X(i));
        }
    }

    /// <summary>Rows with much the same shifts, and their mean predictors.</summary>
    private sealed record Stratum(double[] X)
    {
        public double Weight { get; set; }
    }

    /// <summary>
    /// The share of a cell that counts. Over its limit, also its mean score; and that times the limit's tangent, which
    /// is Lift + OnExpected·e at the expected share e.
    /// </summary>
    private readonly record struct CellState(double Kept, double Mean, double OnExpected, double Lift);
}
