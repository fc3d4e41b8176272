using MathNet.Numerics.LinearAlgebra;
using Polyserial.Engine.Matrix;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Sem;

/// <summary>
/// One variable's regression on the predictors, if there are any. Its parameters solve Σ weight·ψ = 0 and end with the
/// slopes. A row's influence on them is J⁻¹ψ, where J = −Σ weight·∂ψ.
/// </summary>
internal abstract class Margin(ModelRows rows, int column)
{
    public ModelRows Rows => rows;

    public int Column => column;

    public double[] Parameters { get; protected set; } = [];

    public int FirstSlope => Parameters.Length - rows.Predictors;

    protected int[] Used { get; } = rows.Having(column);

    protected double[][] Inverse { get; private set; } = [];

    /// <summary>The part of the latent response, or of the standardised value, that the predictors explain.</summary>
    public double Shift(double[] parameters, ReadOnlySpan<double> x) => Spans.Dot(x, parameters.AsSpan(FirstSlope));

    public PairInfluence InfluenceOn(int parameter) => new OfRows(this, Inverse[parameter]);

    /// <summary>The product of a vector with the row's ψ.</summary>
    protected abstract double Along(double[] direction, int row);

    /// <summary>False where J is singular.</summary>
    protected bool Invert(Matrix<double> j)
    {
        Matrix<double> inverse = j.Inverse();
        Inverse = inverse.ToRowArrays();
        return j.L1Norm() * inverse.L1Norm() < 1e12;
    }

    private sealed class OfRows(Margin margin, double[] direction) : PairInfluence(total: 1)
    {
        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            ModelRows all = margin.Rows;
            for (int i = 0; i < rows.Length; i++)
            {
                bool counts = all.Sample.HasValue(margin.Column, rows[i]) && all.Trust(rows[i]) > 0;
                values[i] = counts ? all.Trust(rows[i]) * margin.Along(direction, rows[i]) : double.NaN;
            }
        }
    }
}

/// <summary>
/// An ordered probit regression by maximum likelihood. Without predictors, its thresholds follow from the counts.
/// </summary>
internal sealed class OrdinalMargin : Margin
{
    private const int MostSteps = 50;
    private const double Furthest = 38;

    private readonly byte[] _ranks;
    private readonly int[] _levelOfRank;
    private readonly Slice[] _unshifted;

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

        double total = shares.Sum();
        IEnumerable<double> thresholds = present[1..].Select(rank => Normal.Quantile(shares.Take(rank).Sum() / total));
        Parameters = [.. thresholds, .. new double[rows.Predictors]];
        _unshifted = [.. Enumerable.Range(0, Levels.Length).Select(level => SliceAt(Parameters, level, 0))];
        BadArgument.ThrowIf(
            !Maximise(cancellation),
            $"{rows.NameOf(column)} has no finite slopes: the predictors set some of its levels wholly apart, or do "
                + $"not vary where it has a value. Leave out it or a predictor."
        );
    }

    public (int Code, string Label)[] Levels { get; }

    public int LevelOf(int row) => _levelOfRank[_ranks[row]];

    /// <summary>The lower end of a level, less the shift. The level after the last gives the upper end.</summary>
    public double Cut(double[] parameters, int level, double shift)
    {
        if (level == 0 || level == Levels.Length)
        {
            return level == 0 ? -Furthest : Furthest;
        }

        return Math.Clamp(parameters[level - 1] - shift, -Furthest, Furthest);
    }

    /// <summary>Φ(high) − Φ(low), from the tail in which it keeps its digits.</summary>
    public static double Between(double low, double high) =>
        Math.Max(low + high > 0 ? Normal.Cdf(-low) - Normal.Cdf(-high) : Normal.Cdf(high) - Normal.Cdf(low), 1e-300);

    protected override double Along(double[] direction, int row)
    {
        int level = LevelOf(row);
        Slice slice = SliceOf(Parameters, row);
        return (slice.B * direction[Upper(level)])
            - (slice.A * direction[Lower(level)])
            + ((slice.A - slice.B) * Shift(direction, Rows.X(row)));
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
            double[,] information = new double[step.Length, step.Length];
            double logLikelihood = Sum(score, information);
            if (logLikelihood < best - (1e-10 * Math.Abs(best)))
            {
                step = Array.ConvertAll(step, part => 0.5 * part);
                Spans.AddScaled(Parameters, -1, step);
                continue;
            }

            if (!Invert(Matrix<double>.Build.DenseOfArray(information)))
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
    /// slope moves both a and b by −x.
    /// </summary>
    private double Sum(double[] score, double[,] information)
    {
        double logLikelihood = 0;
        foreach (int row in Used)
        {
            (double a, double b, double atA, double atB, double log) = SliceOf(Parameters, row);
            double weight = Rows.Weight(row);
            double aa = weight * atA * (atA - a);
            double ab = -weight * atA * atB;
            double bb = weight * atB * (b + atB);
            int lower = Lower(LevelOf(row));
            int upper = Upper(LevelOf(row));
            logLikelihood += weight * log;
            score[lower] -= weight * atA;
            score[upper] += weight * atB;
            information[lower, lower] += aa;
            information[lower, upper] += ab;
            information[upper, lower] += ab;
            information[upper, upper] += bb;
            ReadOnlySpan<double> x = Rows.X(row);
            for (int k = 0; k < x.Length; k++)
            {
                int slope = FirstSlope + k;
                score[slope] += weight * (atA - atB) * x[k];
                information[slope, lower] -= (aa + ab) * x[k];
                information[slope, upper] -= (ab + bb) * x[k];
                information[lower, slope] = information[slope, lower];
                information[upper, slope] = information[slope, upper];
                for (int l = 0; l < x.Length; l++)
                {
                    information[slope, FirstSlope + l] += (aa + (2 * ab) + bb) * x[k] * x[l];
                }
            }
        }

        return logLikelihood;
    }

    private Slice SliceOf(double[] parameters, int row) =>
        Rows.Predictors == 0
            ? _unshifted[LevelOf(row)]
            : SliceAt(parameters, LevelOf(row), Shift(parameters, Rows.X(row)));

    private Slice SliceAt(double[] parameters, int level, double shift)
    {
        double low = Cut(parameters, level, shift);
        double high = Cut(parameters, level + 1, shift);
        double p = Between(low, high);
        return new(low, high, Normal.Density(low) / p, Normal.Density(high) / p, Math.Log(p));
    }

    /// <summary>A level's ends, the density at each over the level's probability, and that one's logarithm.</summary>
    private readonly record struct Slice(double Low, double High, double A, double B, double Log);
}

/// <summary>
/// A normal regression by the density power divergence, which is least squares at α = 0. Its parameters are the
/// intercept, log σ and the slopes, for values that are first put in the units of <see cref="Units"/>.
/// </summary>
/// <remarks>
/// With the standardised residual z and w = exp(−αz²/2), ψ is wz·(1, x) for the line and w(z² − 1) + α/(1 + α)^(3/2)
/// for log σ. The constant gives it a mean of 0 for normal z.
/// </remarks>
internal sealed class ContinuousMargin : Margin
{
    public const int LogScale = 1;

    private const int MostSteps = 2000;

    private readonly double _centring;

    public ContinuousMargin(ModelRows rows, int column, double alpha, CancellationToken cancellation)
        : base(rows, column)
    {
        Alpha = rows.Sample.Data.Columns[column].IsCovariate ? 0 : alpha;
        _centring = Alpha / Math.Pow(1 + Alpha, 1.5);
        Units = Alpha > 0 ? rows.MajorityOf(column, Used) : rows.MomentsOf(column, Used);
        Parameters = new double[2 + rows.Predictors];
        if (!Reweight(cancellation) || !Invert(Derivative()))
        {
            Remedy ordinal = Remedy.Aside(Setting.Ordinal, rows.Sample.Data.Columns[column].Name);
            Phrase tied = $"the robust fit shrinks to tied values. Make it ordinal{ordinal}, or lower {Setting.Alpha}.";
            Phrase exact = "the predictors fix it, or do not vary where it has a value. Leave out it or a predictor.";
            throw BadArgument.Of($"{rows.NameOf(column)} has no variance to estimate: {(Alpha > 0 ? tied : exact)}");
        }
    }

    public double Alpha { get; }

    public Spread Units { get; }

    /// <summary>The standardised residual, bounded so that its square is a number.</summary>
    public double Z(double[] parameters, int row)
    {
        double value = (Rows.Sample.Continuous[Column].Span[row] - Units.Location) / Units.Scale;
        double residual = value - parameters[0] - Shift(parameters, Rows.X(row));
        return Math.Clamp(residual * Math.Exp(-parameters[LogScale]), -1e50, 1e50);
    }

    protected override double Along(double[] direction, int row)
    {
        double z = Z(Parameters, row);
        double w = Math.Exp(-0.5 * Alpha * z * z);
        return (w * z * (direction[0] + Shift(direction, Rows.X(row))))
            + (direction[LogScale] * ((w * ((z * z) - 1)) + _centring));
    }

    /// <summary>Weighted least squares over and over, which stays with the rows that it starts from.</summary>
    private bool Reweight(CancellationToken cancellation)
    {
        int size = Parameters.Length;
        var cholesky = new Cholesky();
        double[] design = new double[size];
        for (int i = 0; i < MostSteps && Parameters[LogScale] > -15; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] products = new double[size * size];
            double[] step = new double[size];
            double squares = 0;
            foreach (int row in Used)
            {
                double z = Z(Parameters, row);
                double weight = Rows.Weight(row) * Math.Exp(-0.5 * Alpha * z * z);
                Design(row, design);
                for (int k = 0; k < size; k++)
                {
                    Spans.AddScaled(products.AsSpan(k * size, size), weight * design[k], design);
                }

                Spans.AddScaled(step, weight * z * Math.Exp(Parameters[LogScale]), design);
                squares += (weight * z * z) + (Rows.Weight(row) * _centring);
            }

            // The scale takes no part in the line's equations.
            products[LogScale * (size + 1)] = 1;
            if (!cholesky.Factor(products, size, size))
            {
                return false;
            }

            cholesky.Solve(step);
            step[LogScale] = 0.5 * Math.Log(squares / products[0]);
            Spans.AddScaled(Parameters, 1, step);
            if (step.Max(Math.Abs) < 1e-9)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>J, from ∂ψ/∂z and from −∂z, which is (1, x)/σ along the line and z along log σ.</summary>
    private Matrix<double> Derivative()
    {
        int size = Parameters.Length;
        double[][] j = [.. Parameters.Select(_ => new double[size])];
        double[] design = new double[size];
        double[] fall = new double[size];
        foreach (int row in Used)
        {
            double z = Z(Parameters, row);
            double weight = Rows.Weight(row) * Math.Exp(-0.5 * Alpha * z * z);
            Design(row, design);
            Array.Clear(fall);
            Spans.AddScaled(fall, Math.Exp(-Parameters[LogScale]), design);
            fall[LogScale] = z;
            for (int k = 0; k < size; k++)
            {
                double rise = k == LogScale ? z * (2 - (Alpha * ((z * z) - 1))) : (1 - (Alpha * z * z)) * design[k];
                Spans.AddScaled(j[k], weight * rise, fall);
            }
        }

        return Matrix<double>.Build.DenseOfRowArrays(j);
    }

    /// <summary>(1, 0, x), in the order of the parameters.</summary>
    private void Design(int row, double[] design)
    {
        design[0] = 1;
        Rows.X(row).CopyTo(design.AsSpan(FirstSlope));
    }
}
