using MathNet.Numerics.Integration;
using Polyserial.Kernels.Reference;

namespace Polyserial.Kernels.BivariateReference;

/// <summary>
/// p = ∫ φ(x)·(Φ(h) − Φ(l)) dx from a₀ to a₁, where l = (b₀ − ρx)/s, h = (b₁ − ρx)/s and s = √(1 − ρ²). Its derivatives
/// in (ρ, a₀, a₁, b₀, b₁) are taken under the integral, or at its ends.
/// </summary>
internal sealed class NormalRectangle
{
    private static readonly GaussLegendreRule Panel = new(0, 1, 16);

    private readonly double _rho;
    private readonly double _s;
    private readonly (double Low, double High) _b;

    public NormalRectangle(double rho, (double Low, double High) a, (double Low, double High) b)
    {
        _rho = rho;
        _s = Math.Sqrt(1 - (rho * rho));
        _b = b;
        (double X, double Weight)[] nodes = [.. Nodes(a.Low, a.High)];
        double[] logs = Array.ConvertAll(nodes, node => LogIntegrand(node.X) + Math.Log(node.Weight));
        double highest = logs.Max();
        LogP = highest + Math.Log(logs.Sum(log => Math.Exp(log - highest)));
        for (int k = 0; k < nodes.Length; k++)
        {
            AddNode(nodes[k].X, Math.Exp(logs[k] - LogP));
        }

        AddEnd(1, a.Low, -1);
        AddEnd(2, a.High, 1);
    }

    public double LogP { get; }

    /// <summary>∂p/p.</summary>
    public double[] First { get; } = new double[5];

    /// <summary>∂²p/p, in the lower triangle.</summary>
    public double[,] Second { get; } = new double[5, 5];

    private double Standardised(double b, double x) => (b - (_rho * x)) / _s;

    private (double LogP, double AtLower, double AtUpper) Given(double x) =>
        NormalTail.Interval(Standardised(_b.Low, x), Standardised(_b.High, x));

    private double LogIntegrand(double x) => NormalTail.LogDensity(x) + Given(x).LogP;

    /// <summary>For each of b₀ and b₁: its place, its t, ±φ(t)/(Φ(h) − Φ(l)), and ∂t/∂ρ.</summary>
    private (int Place, double T, double Ratio, double TRho)[] Sides(double x)
    {
        (_, double atLower, double atUpper) = Given(x);
        return
        [
            (3, Standardised(_b.Low, x), -atLower, ((_rho * _b.Low) - x) / Math.Pow(_s, 3)),
            (4, Standardised(_b.High, x), atUpper, ((_rho * _b.High) - x) / Math.Pow(_s, 3)),
        ];
    }

    /// <summary>∂Φ(t) = φ(t)·∂t, and ∂²Φ(t) = φ(t)·(∂²t − t·∂t·∂tᵀ).</summary>
    private void AddNode(double x, double share)
    {
        foreach ((int place, double t, double ratio, double tRho) in Sides(x))
        {
            double b = place == 3 ? _b.Low : _b.High,
                tRhoRho = (b / Math.Pow(_s, 3)) + (3 * _rho * tRho / (_s * _s));
            First[0] += share * ratio * tRho;
            First[place] += share * ratio / _s;
            Second[0, 0] += share * ratio * (tRhoRho - (t * tRho * tRho));
            Second[place, 0] += share * ratio * ((_rho / Math.Pow(_s, 3)) - (t * tRho / _s));
            Second[place, place] -= share * ratio * t / (_s * _s);
        }
    }

    /// <summary>∂p/∂a is the integrand at that end, and its own derivatives give the rest.</summary>
    private void AddEnd(int end, double a, double sign)
    {
        double value = First[end] = sign * Math.Exp(LogIntegrand(a) - LogP);
        Second[end, end] = -a * value;
        foreach ((int place, _, double ratio, double tRho) in Sides(a))
        {
            Second[end, 0] += value * ratio * tRho;
            Second[end, end] -= value * ratio * _rho / _s;
            Second[place, end] = value * ratio / _s;
        }
    }

    /// <summary>
    /// Equal panels, no wider than 3s, over the range where the integrand is within e⁻⁴⁵ of its peak.
    /// </summary>
    private IEnumerable<(double X, double Weight)> Nodes(double start, double end)
    {
        // The integrand has one peak, so a grid that narrows to its high points loses nothing that counts.
        const int Steps = 32;
        for (double before = double.PositiveInfinity; end - start < 0.5 * before;)
        {
            before = end - start;
            double[] grid = [.. Enumerable.Range(0, Steps + 1).Select(k => start + ((end - start) * k / Steps))];
            double[] logs = Array.ConvertAll(grid, LogIntegrand);
            double least = logs.Max() - 45;
            start = grid[Math.Max(Array.FindIndex(logs, log => log >= least) - 1, 0)];
            end = grid[Math.Min(Array.FindLastIndex(logs, log => log >= least) + 1, Steps)];
        }

        int panels = Math.Max(4, (int)Math.Ceiling((end - start) / (3 * _s)));
        double width = (end - start) / panels;
        return from panel in Enumerable.Range(0, panels)
               from k in Enumerable.Range(0, Panel.Order)
               select (start + (width * (panel + Panel.GetAbscissa(k))), width * Panel.GetWeight(k));
    }
}
