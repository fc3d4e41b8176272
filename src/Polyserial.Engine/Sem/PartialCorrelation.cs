namespace Polyserial.Engine.Sem;

/// <summary>
/// The correlation of what the predictors leave of two variables. With both margins fixed, ρ solves Ψ = Σ weight·ψ = 0.
/// So a row moves it by ψ/J, and a margin's parameter by ∂Ψ/J, where J = −∂Ψ/∂ρ.
/// </summary>
internal abstract class PartialCorrelation(Margin first, Margin second)
{
    // These three are in Fisher's z. The bound is at ρ = 0.999, and the last step leaves an error of its square.
    private const double LongestStep = 0.6;
    private const double Bound = 3.8;
    private const double LastStep = 1e-4;
    private const int MostSteps = 60;

    protected ModelRows Rows { get; } = first.Rows;

    protected int[] Used { get; } = first.Rows.Having(first.Column, second.Column);

    /// <summary>At the last ρ, the variance of Ψ that no row carries.</summary>
    protected virtual double OwnVariance => 0;

    /// <summary>Null where the equation has no root short of ±1.</summary>
    public static Linearised? Of(Margin one, Margin other, MatrixOptions options, CancellationToken cancellation) =>
        (one, other) switch
        {
            (OrdinalMargin a, OrdinalMargin b) => PartialMajority.Of(a, b, options, cancellation),
            (OrdinalMargin y, ContinuousMargin x) => new PartialPolyserial(x, y).Solve(cancellation),
            (ContinuousMargin x, OrdinalMargin y) => new PartialPolyserial(x, y).Solve(cancellation),
            _ => new PartialPearson((ContinuousMargin)one, (ContinuousMargin)other).Solve(cancellation),
        };

    /// <summary>
    /// Goes from 0 the way that the equation points, so that a robust fit follows most of the rows. There is no
    /// objective to descend, so Newton's steps are kept within the last values that lay on either side of the root.
    /// </summary>
    public Linearised? Solve(CancellationToken cancellation)
    {
        (double z, double below, double above) = (0, double.NegativeInfinity, double.PositiveInfinity);
        for (int i = 0; i < MostSteps && Used.Length > 2 && Math.Abs(z) < Bound + LongestStep; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double rho = Math.Tanh(z);
            (double sum, double slope) = Evaluate(rho);
            (below, above) = sum > 0 ? (z, above) : (below, z);
            double step = slope < 0 ? -sum / (slope * (1 - (rho * rho))) : Math.CopySign(LongestStep, sum);
            if (Math.Abs(step) < LastStep)
            {
                // A likelihood that only levels off toward ±1 has roots that are rounding noise.
                return -slope > 1e-4 * Used.Sum(Rows.Weight) ? WithInfluence(Math.Tanh(z + step), -slope) : null;
            }

            z += Math.Clamp(step, -LongestStep, LongestStep);
            z = z > below && z < above ? z : 0.5 * (below + above);
        }

        return null;
    }

    /// <summary>Ψ and ∂Ψ/∂ρ.</summary>
    protected abstract (double Sum, double Slope) Evaluate(double rho);

    /// <summary>At the last ρ: ψ by the sample's row, and Ψ's gradient in each margin's parameters.</summary>
    protected abstract void Describe(double[] scores, double[] alongFirst, double[] alongSecond);

    private Linearised WithInfluence(double rho, double j)
    {
        double[] scores = new double[Rows.Sample.Rows];
        double[] alongFirst = new double[first.Parameters.Length];
        double[] alongSecond = new double[second.Parameters.Length];
        Array.Fill(scores, double.NaN);
        Describe(scores, alongFirst, alongSecond);
        foreach (int row in Used)
        {
            scores[row] *= Rows.Trust(row);
        }

        return new(
            rho,
            [
                (new StoredInfluence(scores, j, OwnVariance / (j * j)), 1),
                .. first.Estimates.Select((own, k) => (own.Terms[0].Influence, alongFirst[k] / j)),
                .. second.Estimates.Select((own, k) => (own.Terms[0].Influence, alongSecond[k] / j)),
            ]
        );
    }
}
