using Polyserial.Engine.Model;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;
using Polyserial.Kernels.Formula;

namespace Polyserial.Engine.Inference;

/// <summary>
/// The influence function of a finished fit: how far θ moves for each unit of weight added at a point.
/// </summary>
internal abstract class Influence
{
    private readonly double _alpha,
        _center;

    private Influence(Problem problem)
    {
        Sample = problem.Sample;
        At = problem.Request.At.ToArray();
        _alpha = problem.Request.Alpha;
        _center = problem.Sample.Center;
    }

    public Sample Sample { get; }

    public int Size => At.Length;

    private double[] At { get; }

    /// <summary>Null where J is singular.</summary>
    public static Influence? Of(Problem problem) =>
        problem.Kind == EstimatorKind.TwoStep ? new TwoStep(problem)
        : new Covariance().Sensitivity(problem.Request) is { IsEmpty: false } rows ? new Joint(problem, rows.ToArray())
        : null;

    /// <summary>Calls back with each point's index and influence on θ.</summary>
    public void ForEachPoint(Action<int, ReadOnlySpan<double>> take)
    {
        double[] influence = new double[Size];
        double perSigma = Math.Exp(-At[Psi.Lambda]);
        for (int k = 0; k < Sample.Categories; k++)
        {
            var category = Category.Of(At, k);
            ReadOnlySpan<double> x = Sample.Points.XOf(k);
            for (int i = 0; i < x.Length; i++)
            {
                double z = (x[i] - At[Psi.Mu]) * perSigma;
                var point = PointDensity.At(z, category);
                Write(z, k, point, Math.Exp(_alpha * point.Log), influence);
                take(Sample.Points.Start(k) + i, influence);
            }
        }
    }

    public double[] Covariance()
    {
        double[] covariance = new double[Size * Size];
        ForEachPoint(
            (point, influence) =>
            {
                double weight = Sample.HasSamplingWeights
                    ? Sample.VarianceWeights[point]
                    : Sample.Points.Weights[point] / Sample.N;
                for (int i = 0; i < Size; i++)
                {
                    Spans.AddScaled(covariance.AsSpan(i * Size, i + 1), weight * influence[i], influence);
                }
            }
        );
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                covariance[(j * Size) + i] = covariance[(i * Size) + j];
            }
        }

        return covariance;
    }

    /// <summary>
    /// Writes the influence on ρ of a tile's worth of rows, whose x it centres in place. Unlike the rest, this stays
    /// valid once the sample is reused.
    /// </summary>
    public void WriteOnRho(Span<double> x, ReadOnlySpan<int> categories, RowDensities room, Span<double> onRho)
    {
        foreach (ref double value in x)
        {
            value -= _center;
        }

        room.Compute(x, categories, At, _alpha);
        WriteOnTheta(room, categories, onRho[..x.Length]);
    }

    /// <summary>Writes one point's influence on θ. <paramref name="power"/> is its p^α.</summary>
    public abstract void Write(double z, int category, in PointDensity point, double power, Span<double> influence);

    /// <summary>Writes a tile's influences parameter by parameter, from ρ on, until the span is full.</summary>
    public virtual void WriteOnTheta(RowDensities rows, ReadOnlySpan<int> categories, Span<double> onTheta)
    {
        Span<double> influence = stackalloc double[Size];
        for (int i = 0; i < categories.Length; i++)
        {
            Write(rows.Z(i), categories[i], rows[i], rows.Power(i), influence);
            for (int k = 0; k * categories.Length < onTheta.Length; k++)
            {
                onTheta[(k * categories.Length) + i] = influence[k];
            }
        }
    }

    /// <summary>(∂θ/∂ψ)·J⁻¹·(p^α·u − ξ).</summary>
    private sealed class Joint : Influence
    {
        private readonly double[] _rows;
        private readonly double[] _mean;

        public Joint(Problem problem, double[] rows)
            : base(problem)
        {
            double[] xi = [.. Enumerable.Range(0, Size).Select(i => problem.Request.Data.Vector(i))];
            _rows = rows;
            _mean = [.. Enumerable.Range(0, Size).Select(i => Spans.Dot(xi, rows.AsSpan(i * Size, Size)))];
        }

        public override void WriteOnTheta(RowDensities rows, ReadOnlySpan<int> categories, Span<double> onTheta)
        {
            for (int k = 0, count = categories.Length; k * count < onTheta.Length; k++)
            {
                rows.WriteScores(_rows.AsSpan(k * Size, Size), categories, _mean[k], onTheta[(k * count)..]);
            }
        }

        public override void Write(double z, int category, in PointDensity point, double power, Span<double> influence)
        {
            for (int i = 0; i < Size; i++)
            {
                influence[i] = (power * point.Dot(_rows.AsSpan(i * Size, Size), category)) - _mean[i];
            }
        }
    }

    /// <summary>The margins' own influence, and through the cross derivatives what it passes on to ρ.</summary>
    private sealed class TwoStep : Influence
    {
        private readonly double[] _direction;
        private readonly double[] _cross;
        private readonly (double Below, double Density)[] _thresholds;
        private readonly double _sigma,
            _meanSquare,
            _rhoPerScore;

        public TwoStep(Problem problem)
            : base(problem)
        {
            var likelihood = new Sums();
            problem.Request.WriteObjective(likelihood);
            _direction = new double[Size];
            _cross = new double[Size];
            problem.WriteTwoStepDirection(_direction);
            likelihood.Multiply(_direction, _cross);
            double secant = Psi.Secant(At);
            for (int i = Psi.FirstCut; i < Size; i++)
            {
                _cross[i] = (_cross[i] * secant) + (likelihood.Vector(i) * At[Psi.Beta] / secant);
            }

            _thresholds = Array.ConvertAll(At[Psi.FirstCut..], cut =>
                (Normal.Cdf(cut / secant), Normal.Density(cut / secant))
            );
            _sigma = Math.Exp(At[Psi.Lambda]);
            _meanSquare = 1 - (1.0 / Sample.N);
            _rhoPerScore = 1 / (problem.Model.Lower(Psi.Beta, Psi.Beta) * Math.Pow(secant, 3));
        }

        public override void Write(double z, int category, in PointDensity point, double power, Span<double> influence)
        {
            double excess = (z * z) - _meanSquare;
            influence[Theta.Mu] = _sigma * z;
            influence[Theta.Sigma2] = _sigma * _sigma * excess;
            double score = point.Dot(_direction, category) - (_cross[Psi.Mu] * z) - (_cross[Psi.Lambda] * 0.5 * excess);
            for (int k = 0; k < _thresholds.Length; k++)
            {
                double shift = ((category <= k ? 1 : 0) - _thresholds[k].Below) / _thresholds[k].Density;
                influence[Theta.FirstThreshold + k] = shift;
                score -= _cross[Psi.FirstCut + k] * shift;
            }

            influence[Theta.Rho] = score * _rhoPerScore;
        }
    }
}
