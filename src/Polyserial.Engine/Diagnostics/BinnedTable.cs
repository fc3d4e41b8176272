using Polyserial.Engine.Inference;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Support;
using Polyserial.Kernels;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;

namespace Polyserial.Engine.Diagnostics;

/// <summary>The table of x, in bins of equal probability under a fit, against y, with sparse cells merged.</summary>
internal static class BinnedTable
{
    private const double LeastExpected = 5;
    private const double Reach = 9;
    private static readonly Rule Panel = Rule.Legendre(8);

    public static List<TableCell> Build(DataSet data, FitResult fit)
    {
        ModelParameters estimate = fit.Estimate!;
        double sigma = Math.Sqrt(estimate.Sigma2);
        int bins = Math.Clamp((int)Math.Round(Math.Pow(fit.N, 0.4) * 0.75), 4, 12);
        double[] edges = [.. Enumerable.Range(1, bins - 1).Select(j => estimate.Mu + (sigma * Normal.Quantile((double)j / bins)))];
        edges = BetweenTies(edges, data);
        double[] psi = new double[estimate.Values.Length];
        Theta.ToPsi(estimate.Values, 0, psi);
        double[] z = [-Reach, .. edges.Select(edge => Math.Clamp((edge - estimate.Mu) / sigma, -Reach, Reach)), Reach];
        TableCell[][] table =
        [
            .. Enumerable.Range(0, estimate.Levels).Select(k => z.Zip(z[1..], (from, to) => Expect(psi, k, from, to, fit.N)).ToArray()),
        ];
        Count(data, fit, edges, table);

        // Rare levels join a neighbour bin by bin; then within each level sparse bins join a neighbour.
        List<TableCell[]> levels = Merge(table, row => row.Sum(cell => cell.Expected), (row, other) => [.. row.Zip(other, (a, b) => a.Absorb(b))]);
        return [.. levels.SelectMany(row => Merge(row, cell => cell.Expected, (cell, other) => cell.Absorb(other)))];
    }

    /// <summary>
    /// A rounded value stands for an interval, and an edge through it would look like misfit. So an edge beside tied
    /// values moves halfway between its neighbours.
    /// </summary>
    private static double[] BetweenTies(double[] edges, DataSet data)
    {
        var lowest = new (double X, double Count)[edges.Length + 1];
        var highest = new (double X, double Count)[edges.Length + 1];
        ReadOnlySpan<double> x = data.X.Span, frequencies = data.Frequencies.Span;
        for (int i = 0; i < x.Length; i++)
        {
            double count = frequencies.IsEmpty ? 1 : frequencies[i];
            if (count > 0 && !double.IsNaN(x[i]))
            {
                int bin = BinOf(x[i], edges);
                Track(ref lowest[bin], x[i], count, x[i] < lowest[bin].X);
                Track(ref highest[bin], x[i], count, x[i] > highest[bin].X);
            }
        }

        return [.. edges.Select((edge, j) =>
            Array.FindLast(highest[..(j + 1)], end => end.Count > 0) is { Count: > 0 } below
            && Array.Find(lowest[(j + 1)..], end => end.Count > 0) is { Count: > 0 } above
            && below.Count + above.Count > 2
                ? 0.5 * (below.X + above.X)
                : edge).Distinct().Order()];

        static void Track(ref (double X, double Count) end, double value, double count, bool isBeyond) =>
            end = end.Count == 0 || isBeyond ? (value, count) : (end.X, end.Count + (value == end.X ? count : 0));
    }

    private static int BinOf(double x, double[] edges)
    {
        int bin = 0;
        foreach (double edge in edges)
        {
            bin += x > edge ? 1 : 0;
        }

        return bin;
    }

    private static void Count(DataSet data, FitResult fit, double[] edges, TableCell[][] table)
    {
        ReadOnlySpan<double> x = data.X.Span, frequencies = data.Frequencies.Span;
        ReadOnlySpan<int> y = data.Y.Span;
        double total = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double count = frequencies.IsEmpty ? 1 : frequencies[i];
            if (count > 0 && !double.IsNaN(x[i]))
            {
                table[fit.CategoryOf(y[i])][BinOf(x[i], edges)].Observed += count;
                total += count;
            }
        }

        if (total != fit.N)
        {
            throw new ArgumentException("The fit is not of this data: their numbers of rows differ.", nameof(fit));
        }
    }

    private static TableCell Expect(double[] psi, int k, double from, double to, long n)
    {
        var cell = new TableCell(psi.Length);
        var category = Category.Of(psi, k);
        int panels = (int)Math.Ceiling((to - from) * Bounds.Secant(psi) / 1.5);
        double half = 0.5 * (to - from) / panels;
        for (int node = 0; node < panels * Panel.Nodes.Length; node++)
        {
            (int panel, int j) = Math.DivRem(node, Panel.Nodes.Length);
            var point = PointDensity.At(from + (half * ((2 * panel) + 1 + Panel.Nodes[j])), category);
            double count = n * half * Panel.Weights[j] * Math.Exp(point.Log);
            cell.Expected += count;
            point.AddTo(cell.Gradient, count, k);
        }

        return cell;
    }

    /// <summary>Joins the sparsest item to its sparser neighbour until none is sparse. It never looks at the observed counts.</summary>
    private static List<T> Merge<T>(IEnumerable<T> items, Func<T, double> expected, Func<T, T, T> join)
    {
        List<T> merged = [.. items];
        while (merged.Count > 1 && Enumerable.Range(0, merged.Count).MinBy(i => expected(merged[i])) is var least && expected(merged[least]) < LeastExpected)
        {
            bool joinsPrevious = least == merged.Count - 1 || (least > 0 && expected(merged[least - 1]) < expected(merged[least + 1]));
            int first = joinsPrevious ? least - 1 : least;
            merged[first] = join(merged[first], merged[first + 1]);
            merged.RemoveAt(first + 1);
        }

        return merged;
    }
}
