using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Sem;

/// <summary>
/// Each row has a rectangle of its own, and ψ is the score of its probability. The robust estimator limits what a cell
/// of the two items' table counts for, as it does without predictors, but expects what the predictors imply.
/// </summary>
internal sealed class PartialPolychoric : PartialCorrelation
{
    private const int Tile = 128;

    // Below this, a rectangle's probability is mostly rounding error.
    private const double LeastProbability = 1e-12;

    // Expected counts only set the limits, so rows whose shifts agree to this width can share their mean predictors.
    private const double KindWidth = 0.25;

    private readonly BivariateNormal<VectorLane<double>> _corners = new();
    private readonly OrdinalMargin _first;
    private readonly OrdinalMargin _second;
    private readonly CellLimit _limit = CellLimit.None;
    private readonly int[] _cells;
    private readonly double[] _observed;
    private readonly double _total;
    private readonly Kind[] _kinds = [];

    public PartialPolychoric(OrdinalMargin first, OrdinalMargin second, MatrixOptions options)
        : base(first, second)
    {
        _first = first;
        _second = second;
        _cells = Array.ConvertAll(Used, row => (first.LevelOf(row) * second.Levels.Length) + second.LevelOf(row));
        _observed = new double[first.Levels.Length * second.Levels.Length];
        if (options.Estimator.Kind != EstimatorKind.Robust)
        {
            return;
        }

        _total = Used.Sum(Rows.Weight);
        for (int i = 0; i < _cells.Length; i++)
        {
            _observed[_cells[i]] += Rows.Weight(Used[i]) / _total;
        }

        bool areSampling = Rows.Sample.Weights.AreSampling;
        double squares = Used.Sum(row => Rows.Weight(row) * (areSampling ? Rows.Weight(row) : Rows.Trust(row)));
        _limit = options.Polychoric.LimitFor(_total * _total / squares);
        double Rounded(Margin own, int i) => Math.Round(own.Shift(own.Parameters, Rows.X(Used[i])) / KindWidth);
        _kinds =
        [
            .. from i in Enumerable.Range(0, Used.Length)
            group i by (Rounded(first, i), Rounded(second, i)) into members
            select KindOf([.. members]),
        ];
    }

    protected override void Write(PartialPoint at, double[] scores)
    {
        Rectangles(
            at,
            scores.Length,
            i => (_cells[i], _first.Shift(at.First, Rows.X(Used[i])), _second.Shift(at.Second, Rows.X(Used[i]))),
            (i, p, rise) => scores[i] = rise / Math.Max(p, LeastProbability)
        );
        if (!_limit.IsNone)
        {
            Limit(at, scores);
        }
    }

    /// <summary>
    /// A cell over its limit adds the limit times its rows' mean score to Ψ. One more row in it changes only that mean,
    /// so the row's ψ is its own score less the mean. And any row raises the limit, by what is expected of it there.
    /// </summary>
    private void Limit(PartialPoint at, double[] scores)
    {
        double[][] ofKinds = Array.ConvertAll(_kinds, kind => Probabilities(at, kind.X));
        double[] means = new double[_observed.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            means[_cells[i]] += Rows.Weight(Used[i]) * scores[i] / (_total * _observed[_cells[i]]);
        }

        double[] kept = new double[means.Length];
        double[] raised = new double[_kinds.Length];
        for (int cell = 0; cell < means.Length; cell++)
        {
            double expected = LeastProbability + _kinds.Select((kind, k) => kind.Share * ofKinds[k][cell]).Sum();
            double limit = _limit.Of(expected);
            bool isOver = _observed[cell] > limit;
            kept[cell] = isOver ? limit / _observed[cell] : 1;
            means[cell] = isOver ? means[cell] : 0;
            double slope = (limit - _limit.Bend(expected)) / expected;
            for (int k = 0; isOver && k < raised.Length; k++)
            {
                raised[k] += means[cell] * (limit + (slope * (ofKinds[k][cell] - expected)));
            }
        }

        for (int k = 0; k < _kinds.Length; k++)
        {
            foreach (int i in _kinds[k].Members)
            {
                scores[i] = (kept[_cells[i]] * (scores[i] - means[_cells[i]])) + raised[k];
            }
        }
    }

    private double[] Probabilities(PartialPoint at, double[] x)
    {
        double[] cells = new double[_observed.Length];
        double first = _first.Shift(at.First, x);
        double second = _second.Shift(at.Second, x);
        Rectangles(at, cells.Length, cell => (cell, first, second), (cell, p, _) => cells[cell] = p);
        return cells;
    }

    /// <summary>Hands on the probability of each shifted cell, and its derivative along ρ.</summary>
    private void Rectangles(
        PartialPoint at,
        int count,
        Func<int, (int Cell, double First, double Second)> describe,
        Action<int, double, double> take
    )
    {
        for (int start = 0; start < count; start += Tile)
        {
            int length = Math.Min(Tile, count - start);
            _corners.Layout(4 * length);
            Span<double> a = _corners.A;
            Span<double> b = _corners.B;
            for (int i = 0; i < length; i++)
            {
                (int cell, double first, double second) = describe(start + i);
                (int row, int column) = Math.DivRem(cell, _second.Levels.Length);
                for (int corner = 0; corner < 4; corner++)
                {
                    a[(4 * i) + corner] = _first.Cut(at.First, row + (corner / 2), first);
                    b[(4 * i) + corner] = _second.Cut(at.Second, column + (corner % 2), second);
                }
            }

            _corners.Evaluate(at.Rho);
            for (int i = 0; i < length; i++)
            {
                take(start + i, Inside(_corners.Cdf[(4 * i)..]), Inside(_corners.Density[(4 * i)..]));
            }
        }

        static double Inside(Span<double> corners) => corners[3] - corners[2] - (corners[1] - corners[0]);
    }

    private Kind KindOf(int[] members)
    {
        double[] mean = new double[Rows.Predictors];
        double weight = members.Sum(i => Rows.Weight(Used[i]));
        foreach (int i in members)
        {
            Spans.AddScaled(mean, Rows.Weight(Used[i]) / weight, Rows.X(Used[i]));
        }

        return new(members, weight / _total, mean);
    }

    /// <summary>Rows with much the same shifts: their places among those used, share and mean predictors.</summary>
    private sealed record Kind(int[] Members, double Share, double[] X);
}
