namespace Polyserial.Engine.Sem;

/// <summary>
/// The standardised sum u and difference v of the residuals are alike under the right ρ, so ψ = (u² − v²) times the
/// density's power α has a mean of 0. At α = 0 its root is Pearson's r.
/// </summary>
internal sealed class PartialPearson(ContinuousMargin one, ContinuousMargin other) : PartialCorrelation(one, other)
{
    private readonly double _halfAlpha = 0.5 * Math.Min(one.Alpha, other.Alpha);
    private double _rho;

    protected override (double Sum, double Slope) Evaluate(double rho)
    {
        _rho = rho;
        (double sum, double slope) = (0, 0);
        foreach (int row in Used)
        {
            (double score, double alongRho, _, _) = At(row);
            sum += Rows.Weight(row) * score;
            slope += Rows.Weight(row) * alongRho;
        }

        return (sum, slope);
    }

    protected override void Describe(double[] scores, double[] alongFirst, double[] alongSecond)
    {
        foreach (int row in Used)
        {
            (scores[row], _, double alongA, double alongB) = At(row);
            one.AddGradient(alongFirst, row, Rows.Weight(row) * alongA);
            other.AddGradient(alongSecond, row, Rows.Weight(row) * alongB);
        }
    }

    /// <summary>
    /// With p = (a + b)/(1 + ρ), u² = p(a + b)/2 moves by p along a and b, and by −p²/2 along ρ. With
    /// q = (a − b)/(1 − ρ), v² moves by q, −q and q²/2.
    /// </summary>
    private (double Score, double AlongRho, double AlongA, double AlongB) At(int row)
    {
        (double a, double b) = (one.Z[row], other.Z[row]);
        (double p, double q) = ((a + b) / (1 + _rho), (a - b) / (1 - _rho));
        (double u2, double v2) = (0.5 * p * (a + b), 0.5 * q * (a - b));
        double weight = Math.Exp(-_halfAlpha * (u2 + v2));
        double score = weight * (u2 - v2);
        double byU = p * (weight - (_halfAlpha * score));
        double byV = q * (-weight - (_halfAlpha * score));
        return (score, 0.5 * ((q * byV) - (p * byU)), byU + byV, byU - byV);
    }
}
