using System.Numerics;

namespace Polyserial.Kernels.Grids;

/// <summary>Nodes and weights with ∫f ≈ Σ weight·f(node), in increasing order.</summary>
internal sealed record Rule(double[] Nodes, double[] Weights)
{
    /// <summary>The weights for ∫f(t)·exp(−t²/2).</summary>
    public double[] NormalWeights => field ??= WithNormalFactor();

    /// <summary>
    /// The <paramref name="kept"/> central nodes of the Gauss–Hermite rule of an even order, for an f that decays like
    /// exp(−t²/2). The outer nodes of a high order carry no weight worth computing.
    /// </summary>
    public static Rule Hermite(int order, int kept)
    {
        // No two roots are closer than the central ones, so a scan at half their distance brackets each.
        double stride = 0.5 * Math.PI / Math.Sqrt(order + 0.5);
        double t = 0;
        return Symmetric(kept, _ =>
        {
            int sign = Math.Sign(HermiteFunctions(order, t).Last);
            do
            {
                t += stride;
            } while (Math.Sign(HermiteFunctions(order, t).Last) == sign);

            double root = Polish(t - (0.5 * stride), x =>
            {
                (double before, double last) = HermiteFunctions(order, x);
                return last / ((Math.Sqrt(order) * before) - (0.5 * x * last));
            });
            double before = HermiteFunctions(order, root).Before;
            return (root, 1 / (order * before * before));
        });
    }

    /// <summary>The Gauss–Legendre rule of an even order, on [−1, 1].</summary>
    public static Rule Legendre(int order) => Symmetric(order, i =>
        {
            double root = Polish(Math.Sin(Math.PI * (i + 0.5) / (order + 0.5)), x =>
            {
                (double value, double slope) = LegendrePolynomial(order, x);
                return value / slope;
            });
            double slope = LegendrePolynomial(order, root).Slope;
            return (root, 2 / ((1 - (root * root)) * slope * slope));
        });

    /// <summary>Writes the rule's nodes and weights on a stretch of the z axis.</summary>
    public void Place(Stretch stretch, Span<double> z, Span<double> weights)
    {
        for (int i = 0; i < Nodes.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(stretch.Center) + (stretch.Scale * new Vector<double>(Nodes, i))).CopyTo(z[i..]);
            (stretch.Scale * new Vector<double>(Weights, i)).CopyTo(weights[i..]);
        }
    }

    private double[] WithNormalFactor()
    {
        double[] weights = new double[Nodes.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Weights[i] * Math.Exp(-0.5 * Nodes[i] * Nodes[i]);
        }

        return weights;
    }

    private static Rule Symmetric(int count, Func<int, (double Node, double Weight)> nextPositive)
    {
        var rule = new Rule(new double[count], new double[count]);
        for (int i = 0; i < count / 2; i++)
        {
            (double node, double weight) = nextPositive(i);
            int above = (count / 2) + i,
                below = (count / 2) - 1 - i;
            rule.Nodes[above] = node;
            rule.Nodes[below] = -node;
            rule.Weights[above] = rule.Weights[below] = weight;
        }

        return rule;
    }

    private static double Polish(double root, Func<double, double> newtonStep)
    {
        for (int i = 0; i < 6; i++)
        {
            root -= newtonStep(root);
        }

        return root;
    }

    private static (double Before, double Last) HermiteFunctions(int order, double t)
    {
        double before = 0,
            last = Math.Exp(-t * t / 4) / Math.Pow(2 * Math.PI, 0.25);
        for (int k = 0; k < order; k++)
        {
            (before, last) = (last, ((t * last) - (Math.Sqrt(k) * before)) / Math.Sqrt(k + 1));
        }

        return (before, last);
    }

    private static (double Value, double Slope) LegendrePolynomial(int order, double x)
    {
        double before = 0,
            last = 1;
        for (int k = 0; k < order; k++)
        {
            (before, last) = (last, ((((2 * k) + 1) * x * last) - (k * before)) / (k + 1));
        }

        return (last, order * ((x * last) - before) / ((x * x) - 1));
    }
}
