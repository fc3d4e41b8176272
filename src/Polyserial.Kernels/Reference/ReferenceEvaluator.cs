using MathNet.Numerics.Integration;

namespace Polyserial.Kernels.Reference;

/// <summary>
/// The <c>reference</c> back end: the paper's sums and integrals in its own parameters, to be read beside it. It shares
/// no formula, special function or grid with the other back ends, so that agreeing with it means something.
/// </summary>
internal sealed class ReferenceEvaluator : IEvaluator
{
    public const string Name = "reference";

    private const double Reach = 8.5;
    private static readonly GaussLegendreRule Panel = new(0, 1, 16);

    private readonly LogDensity _density = new();

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        foreach (Evaluation request in requests)
        {
            // An evaluation is in units where σ = 1.
            PaperParameters theta = PaperParameters.From(request.At) with { Mu = 0, Sigma2 = 1 };
            SumData(request, theta);
            if (request.Alpha > 0)
            {
                Integrate(request, theta);
            }

            request.Backend = Name;
        }
    }

    public void Dispose() { }

    private void SumData(Evaluation request, PaperParameters theta)
    {
        double alpha = request.Alpha,
            mu = request.At[Psi.Mu],
            sigma = Math.Exp(request.At[Psi.Lambda]);
        var data = new ThetaSums(theta, kappa: alpha, gamma: 1);
        var outerProducts = new ThetaSums(theta, kappa: 1, gamma: 0);
        for (int y = 1; y <= request.Points.Categories; y++)
        {
            ReadOnlySpan<double> x = request.Points.XOf(y - 1),
                w = request.Points.WeightsOf(y - 1);
            for (int i = 0; i < x.Length; i++)
            {
                _density.Evaluate(theta, (x[i] - mu) / sigma, y);
                double logP = _density.Value,
                    power = Math.Exp(alpha * logP);
                data.Value += w[i] * (alpha == 0 ? logP : ExpMinusOne(alpha * logP) / alpha);
                if (request.Need >= Need.Derivatives)
                {
                    data.Add(w[i] * power, _density, y);
                }

                if (request.Need == Need.OuterProducts)
                {
                    outerProducts.Add(w[i] * power * power, _density, y);
                }
            }
        }

        data.WriteTo(request.Data);
        outerProducts.WriteTo(request.OuterProducts);
    }

    /// <summary>
    /// Composite Gauss–Legendre, in panels about three times as wide as the integrand's finest feature.
    /// </summary>
    private void Integrate(Evaluation request, PaperParameters theta)
    {
        double kappa = 1 + request.Alpha,
            s = Math.Sqrt(1 - (theta.Rho * theta.Rho)),
            end = Reach / Math.Sqrt(kappa);
        var integral = new ThetaSums(theta, kappa, gamma: 1);
        for (int y = 1; y <= request.Points.Categories; y++)
        {
            // Response y is possible only where ρx lies within a few s of its thresholds.
            double one = (theta.Threshold(y - 1) - (Reach * s)) / theta.Rho;
            double other = (theta.Threshold(y) + (Reach * s)) / theta.Rho;
            bool narrows = Math.Abs(theta.Rho) > 0.7;
            double from = narrows ? Math.Max(Math.Min(one, other), -end) : -end;
            double to = narrows ? Math.Min(Math.Max(one, other), end) : end;
            int panels = (int)Math.Ceiling((to - from) * Math.Sqrt(kappa) / (3.5 * s));
            double width = (to - from) / panels;
            for (int node = 0; node < panels * Panel.Order; node++)
            {
                (int panel, int j) = Math.DivRem(node, Panel.Order);
                _density.Evaluate(theta, from + (width * (panel + Panel.GetAbscissa(j))), y);
                double e = width * Panel.GetWeight(j) * Math.Exp(kappa * _density.Value);
                integral.Value += e;
                if (request.Need >= Need.Derivatives)
                {
                    integral.Add(e, _density, y);
                }
            }
        }

        integral.WriteTo(request.Integral);
    }

    // The runtime's ExpM1 is Exp(x) − 1, which cancels.
    private static double ExpMinusOne(double x) => x < -0.5 ? Math.Exp(x) - 1 : 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);
}
