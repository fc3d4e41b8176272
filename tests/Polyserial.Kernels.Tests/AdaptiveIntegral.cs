using MathNet.Numerics.Integration;
using Polyserial.Kernels.Reference;

namespace Polyserial.Kernels.Tests;

/// <summary>
/// An evaluation's integral by bisecting Gauss–Legendre panels until they agree, with none of the fixed grids.
/// </summary>
internal static class AdaptiveIntegral
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 7);

    public static Sums Of(Evaluation request)
    {
        PaperParameters theta = PaperParameters.From(request.At) with { Mu = 0, Sigma2 = 1 };
        double kappa = 1 + request.Alpha;
        var sums = new ThetaSums(theta, kappa, gamma: 1);
        var density = new LogDensity();
        for (int y = 1; y <= request.Points.Categories; y++)
        {
            // Refined on a term that is as rough as any entry of matrix A.
            double Panel(double from, double width, bool keep) =>
                Enumerable
                    .Range(0, Rule.Order)
                    .Sum(j =>
                    {
                        density.Evaluate(theta, from + (width * Rule.GetAbscissa(j)), y);
                        double e = width * Rule.GetWeight(j) * Math.Exp(kappa * density.Value);
                        if (keep)
                        {
                            sums.Value += e;
                            sums.Add(e, density, y);
                        }

                        return e * (1 + density.Hessian[1, 1] + (density.Score[2] * density.Score[2]));
                    });

            void Refine(double from, double width)
            {
                bool agrees =
                    Math.Abs(
                        Panel(from, width, false)
                            - Panel(from, width / 2, false)
                            - Panel(from + (width / 2), width / 2, false)
                    ) < 1e-13;
                foreach (double start in new[] { from, from + (width / 2) })
                {
                    if (agrees)
                    {
                        Panel(start, width / 2, keep: true);
                    }
                    else
                    {
                        Refine(start, width / 2);
                    }
                }
            }

            Enumerable.Range(-24, 48).ToList().ForEach(i => Refine(0.4 * i, 0.4));
        }

        var result = new Sums();
        sums.WriteTo(result);
        return result;
    }
}
