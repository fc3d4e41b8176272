using MathNet.Numerics.LinearAlgebra;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Sem;

/// <summary>
/// An ordered probit regression by maximum likelihood. Without predictors, its thresholds follow from the counts.
/// </summary>
internal sealed class OrdinalMargin : Margin
{
    private const int MostSteps = 50;

    private readonly byte[] _ranks;
    private readonly int[] _levelOfRank;
    private readonly MergedRows _points;
    private readonly NormalSlices _slices;

    public OrdinalMargin(ModelRows rows, int column, CancellationToken cancellation)
        : base(rows, column)
    {
        OrdinalCodes codes = rows.Sample.Ordinal[column]!;
        _ranks = codes.Ranks;
        double[] shares = new double[codes.Levels.Length];
        Array.ForEach(Used, row => shares[_ranks[row]] += rows.Weight(row));
        int[] present = [.. Enumerable.Range(0, shares.Length).Where(rank => shares[rank] > 0)];
        BadArgument.ThrowIf(present.Length < 2, $"{rows.NameOf(column)} does not vary in the rows used. Leave it out.");
        Levels = Array.ConvertAll(present, rank => (codes.Levels[rank], codes.LabelOf(rank)));
        _levelOfRank = [.. Enumerable.Range(0, shares.Length).Select(rank => Array.IndexOf(present, rank))];
        _points = new(rows, Used, Levels.Length, LevelOf);
        _slices = new(_points.Count);

        double total = shares.Sum();
        IEnumerable<double> thresholds = present[1..].Select(rank => Normal.Quantile(shares.Take(rank).Sum() / total));
        Parameters = [.. thresholds, .. new double[rows.Predictors]];
        BadArgument.ThrowIf(
            !Maximise(cancellation),
            $"{rows.NameOf(column)} has no finite slopes: the predictors set some of its levels wholly apart, or do "
                + $"not vary where it has a value. Leave out it or a predictor."
        );
    }

    public (int Code, string Label)[] Levels { get; }

    public override double Unit => 1;

    public override Linearised Deviation => 1;

    public int LevelOf(int row) => _levelOfRank[_ranks[row]];

    /// <summary>The lower end of a level. The level after the last gives the upper end.</summary>
    public double Cut(int level) =>
        level == 0 ? double.NegativeInfinity
        : level == Levels.Length ? double.PositiveInfinity
        : Parameters[level - 1];

    public override Linearised[] Locations(Linearised shift) => [.. Estimates[..FirstSlope].Select(cut => cut - shift)];

    /// <summary>Adds the gradient of a function of a level's two ends, which are its cuts less the shift.</summary>
    public void AddGradient(Span<double> gradient, int level, ReadOnlySpan<double> x, double alongLow, double alongHigh)
    {
        gradient[Lower(level)] += alongLow;
        gradient[Upper(level)] += alongHigh;
        Spans.AddScaled(gradient.Slice(FirstSlope, x.Length), -(alongLow + alongHigh), x);
    }

    protected override void WriteAlong(double[] direction, ReadOnlySpan<int> rows, Span<double> values)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            int point = _points.PointOf[rows[i]];
            if (point < 0)
            {
                values[i] = double.NaN;
                continue;
            }

            int level = _points.Cells[point];
            double shift = Spans.Dot(Rows.X(rows[i]), direction.AsSpan(FirstSlope));
            values[i] =
                (_slices.AtHigh[point] * (direction[Upper(level)] - shift))
                - (_slices.AtLow[point] * (direction[Lower(level)] - shift));
        }
    }

    // The first and the last level have one threshold only. Their terms for the other are 0, so any index will do.
    private static int Lower(int level) => Math.Max(level - 1, 0);

    private int Upper(int level) => Math.Min(level, Levels.Length - 2);

    /// <summary>Newton's method, which halves a step that goes too far. The log-likelihood is concave.</summary>
    private bool Maximise(CancellationToken cancellation)
    {
        double best = double.NegativeInfinity;
        double[] step = new double[Parameters.Length];
        for (int i = 0; i < MostSteps; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] score = new double[step.Length];
            double[][] information = [.. step.Select(_ => new double[step.Length])];
            double logLikelihood = Sum(score, information);
            if (logLikelihood < best - (1e-10 * Math.Abs(best)))
            {
                step = Array.ConvertAll(step, part => 0.5 * part);
                Spans.AddScaled(Parameters, -1, step);
                continue;
            }

            if (!Invert(Matrix<double>.Build.DenseOfRowArrays(information)))
            {
                return false;
            }

            best = logLikelihood;
            step = Array.ConvertAll(Inverse, row => Spans.Dot(row, score));
            if (Rows.Predictors == 0 || step.Max(Math.Abs) < 1e-9)
            {
                return true;
            }

            Spans.AddScaled(Parameters, 1, step);
        }

        return false;
    }

    /// <summary>
    /// With ℓ = log(Φ(b) − Φ(a)): ∂ℓ/∂a = −A, ∂ℓ/∂b = B, and the second derivatives are A(a − A), AB and −B(b + B). A
    /// slope moves both a and b by −x. The sum that is returned is in bits.
    /// </summary>
    private double Sum(double[] score, double[][] information)
    {
        for (int i = 0; i < _points.Count; i++)
        {
            double shift = Shift(_points.X(i));
            _slices.Low[i] = Cut(_points.Cells[i]) - shift;
            _slices.High[i] = Cut(_points.Cells[i] + 1) - shift;
        }

        _slices.Evaluate();
        for (int i = 0; i < _points.Count; i++)
        {
            (double weight, double atA, double atB) = (_points.Weights[i], _slices.AtLow[i], _slices.AtHigh[i]);
            double aa = weight * atA * (atA - _slices.Low[i]);
            double ab = -weight * atA * atB;
            double bb = weight * atB * (_slices.High[i] + atB);
            int level = _points.Cells[i];
            ReadOnlySpan<double> x = _points.X(i);
            AddGradient(score, level, x, -weight * atA, weight * atB);
            AddGradient(information[Lower(level)], level, x, aa, ab);
            AddGradient(information[Upper(level)], level, x, ab, bb);
            for (int k = 0; k < x.Length; k++)
            {
                AddGradient(information[FirstSlope + k], level, x, -x[k] * (aa + ab), -x[k] * (ab + bb));
            }
        }

        return LongSpans.Dot(_points.Weights.AsSpan(0, _points.Count), _slices.Log2Probability);
    }
}
