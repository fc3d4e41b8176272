using MathNet.Numerics.RootFinding;
using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>ρ and both margins' parameters.</summary>
internal sealed record PartialPoint(double Rho, double[] First, double[] Second);

/// <summary>A correlation, and how it moves with each row and with the margins that it leans on.</summary>
internal sealed record Entry(double Rho, PairInfluence Influence, (Margin Margin, double[] Gradient)[] Leans);

/// <summary>
/// The correlation of what the predictors leave of two variables. With both margins fixed, ρ solves Ψ = Σ weight·ψ = 0.
/// So a row moves it by ψ/J, and a margin's parameter by ∂Ψ/J, where J = −∂Ψ/∂ρ.
/// </summary>
internal abstract class PartialCorrelation(Margin first, Margin second)
{
    private const double Difference = 1e-5;
    private const double Stride = 0.3;

    // Fisher's z at ρ = 0.999.
    private const double Bound = 3.8;

    protected ModelRows Rows { get; } = first.Rows;

    protected int[] Used { get; } = first.Rows.Having(first.Column, second.Column);

    /// <summary>Null where the equation has no root short of ±1.</summary>
    public static Entry? Of(Margin one, Margin other, MatrixOptions options, CancellationToken cancellation)
    {
        PartialCorrelation pair = (one, other) switch
        {
            (OrdinalMargin a, OrdinalMargin b) => new PartialPolychoric(a, b, options),
            (OrdinalMargin y, ContinuousMargin x) => new PartialPolyserial(x, y),
            (ContinuousMargin x, OrdinalMargin y) => new PartialPolyserial(x, y),
            _ => new PartialPearson((ContinuousMargin)one, (ContinuousMargin)other),
        };
        return pair.Solve(cancellation);
    }

    /// <summary>Writes ψ for each of the rows used.</summary>
    protected abstract void Write(PartialPoint at, double[] scores);

    private Entry? Solve(CancellationToken cancellation)
    {
        double[] scores = new double[Used.Length];
        double[] weights = Array.ConvertAll(Used, Rows.Weight);
        double Sum(PartialPoint point)
        {
            cancellation.ThrowIfCancellationRequested();
            Write(point, scores);
            return LongSpans.Dot(weights, scores);
        }

        var at = new PartialPoint(0, first.Parameters, second.Parameters);
        if (Used.Length < 3 || NearestRoot(z => Sum(at with { Rho = Math.Tanh(z) })) is not { } root)
        {
            return null;
        }

        at = at with { Rho = Math.Tanh(root) };
        double residue = Sum(at);
        double[] own = [.. scores];
        double j = (residue - Sum(at with { Rho = at.Rho + Difference })) / Difference;

        // A likelihood that only levels off toward ±1 has roots that are rounding noise.
        if (!(j > 1e-4 * weights.Sum()))
        {
            return null;
        }

        double[] Gradient(double[] parameters, Func<double[], PartialPoint> with) =>
            [
                .. Enumerable
                    .Range(0, parameters.Length)
                    .Select(k => with([.. parameters.Select((value, i) => i == k ? value + Difference : value)]))
                    .Select(moved => (Sum(moved) - residue) / Difference / j),
            ];

        double[] byRow = new double[Rows.Sample.Rows];
        Array.Fill(byRow, double.NaN);
        for (int i = 0; i < own.Length; i++)
        {
            byRow[Used[i]] = Rows.Trust(Used[i]) * own[i];
        }

        return new(
            at.Rho,
            new Stored(byRow, j),
            [
                (first, Gradient(at.First, moved => at with { First = moved })),
                (second, Gradient(at.Second, moved => at with { Second = moved })),
            ]
        );
    }

    /// <summary>Goes from 0 the way that the equation points, so that a robust fit follows most of the rows.</summary>
    private static double? NearestRoot(Func<double, double> equation)
    {
        double stride = Math.CopySign(Stride, equation(0));
        for (double to = stride; Math.Abs(to) < Bound + Stride; to += stride)
        {
            if (equation(to) * stride <= 0)
            {
                double low = Math.Min(to, to - stride);
                return Brent.TryFindRoot(equation, low, low + Stride, 1e-7, 100, out double root) ? root : null;
            }
        }

        return null;
    }

    private sealed class Stored(double[] byRow, double j) : PairInfluence(j)
    {
        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                values[i] = byRow[rows[i]];
            }
        }
    }
}

/// <summary>
/// The standardised sum u and difference v of the residuals are alike under the right ρ, so ψ = (u² − v²) times the
/// density's power α has a mean of 0. At α = 0 its root is Pearson's r.
/// </summary>
internal sealed class PartialPearson(ContinuousMargin one, ContinuousMargin other) : PartialCorrelation(one, other)
{
    protected override void Write(PartialPoint at, double[] scores)
    {
        double alpha = Math.Min(one.Alpha, other.Alpha);
        for (int i = 0; i < scores.Length; i++)
        {
            double a = one.Z(at.First, Used[i]);
            double b = other.Z(at.Second, Used[i]);
            double sum = (a + b) * (a + b) / (2 * (1 + at.Rho));
            double difference = (a - b) * (a - b) / (2 * (1 - at.Rho));
            scores[i] = Math.Exp(-0.5 * alpha * (sum + difference)) * (sum - difference);
        }
    }
}

/// <summary>
/// Given the residual z, level k has probability Pₖ. The divergence's ψ is exp(−αz²/2)·(P^α·P′/P − Σ Pₖ^α·Pₖ′), with
/// P for the row's own level and ′ along ρ. The sum is 0 at α = 0, which leaves the likelihood's score.
/// </summary>
internal sealed class PartialPolyserial(ContinuousMargin x, OrdinalMargin y) : PartialCorrelation(x, y)
{
    protected override void Write(PartialPoint at, double[] scores)
    {
        double s = Math.Sqrt(1 - (at.Rho * at.Rho));
        for (int i = 0; i < scores.Length; i++)
        {
            double z = x.Z(at.First, Used[i]);
            double shift = y.Shift(at.Second, Rows.X(Used[i])) + (at.Rho * z);
            int own = y.LevelOf(Used[i]);
            int last = x.Alpha > 0 ? y.Levels.Length - 1 : own;
            double score = 0;
            for (int level = x.Alpha > 0 ? 0 : own; level <= last; level++)
            {
                double low = y.Cut(at.Second, level, shift) / s;
                double high = y.Cut(at.Second, level + 1, shift) / s;
                double p = OrdinalMargin.Between(low, high);
                double rise = Rise(high) - Rise(low);
                score += Math.Pow(p, x.Alpha) * rise * ((level == own ? 1 / p : 0) - (x.Alpha > 0 ? 1 : 0));
            }

            scores[i] = Math.Exp(-0.5 * x.Alpha * z * z) * score;

            double Rise(double cut) => Normal.Density(cut) * ((at.Rho * cut / s) - z) / s;
        }
    }
}
