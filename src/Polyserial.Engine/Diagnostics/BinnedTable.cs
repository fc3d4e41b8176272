using Polyserial.Engine.Model;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;

namespace Polyserial.Engine.Diagnostics;

/// <summary>The table of binned x against y, with sparse cells merged.</summary>
internal static class BinnedTable
{
    private const double LeastExpected = 5;
    private const double Reach = 9;
    private static readonly Rule Panel = Rule.Legendre(8);

    public static List<TableCell> Build(DataSet data, FitResult fit)
    {
        ModelParameters estimate = fit.Estimate!;
        var bins = new Bins(data, estimate, fit.N);
        double[] psi = new double[estimate.Values.Length];
        Theta.ToPsi(estimate.Values, 0, psi);
        double Z(double x) => Math.Clamp((x - estimate.Mu) / Math.Sqrt(estimate.Sigma2), -Reach, Reach);
        var table = new TableCell[estimate.Levels][];
        for (int k = 0; k < table.Length; k++)
        {
            table[k] = new TableCell[bins.Count];
            for (int bin = 0; bin < bins.Count; bin++)
            {
                table[k][bin] = Expect(psi, k, Z(bins.Edge(bin)), Z(bins.Edge(bin + 1)), fit.N);
            }
        }

        Count(data, fit, bins, table);

        // Rare levels join a neighbour bin by bin; then within each level sparse bins join a neighbour.
        List<TableCell[]> levels = Merge(
            table,
            row => row.Sum(cell => cell.Expected),
            (row, other) => [.. row.Zip(other, (a, b) => a.Absorb(b))]
        );
        return [.. levels.SelectMany(row => Merge(row, cell => cell.Expected, (cell, other) => cell.Absorb(other)))];
    }

    private static void Count(DataSet data, FitResult fit, Bins bins, TableCell[][] table)
    {
        ReadOnlySpan<double> x = data.CompleteX,
            frequencies = data.Frequencies.Span;
        ReadOnlySpan<int> y = data.Y.Span;
        double total = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double count = frequencies.IsEmpty ? 1 : frequencies[i];
            if (count > 0 && !double.IsNaN(x[i]))
            {
                table[fit.CategoryOf(y[i])][bins.Of(x[i])].Observed += count;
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
        int panels = (int)Math.Ceiling((to - from) * Psi.Secant(psi) / 1.5);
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

    /// <summary>
    /// Joins the sparsest item to its sparser neighbour until none is sparse. It never looks at the observed counts.
    /// </summary>
    private static List<T> Merge<T>(IEnumerable<T> items, Func<T, double> expected, Func<T, T, T> join)
    {
        List<T> merged = [.. items];
        while (merged.Count > 1)
        {
            int least = 0;
            for (int i = 1; i < merged.Count; i++)
            {
                least = expected(merged[i]) < expected(merged[least]) ? i : least;
            }

            if (expected(merged[least]) >= LeastExpected)
            {
                break;
            }

            bool joinsPrevious =
                least == merged.Count - 1 || (least > 0 && expected(merged[least - 1]) < expected(merged[least + 1]));
            int first = joinsPrevious ? least - 1 : least;
            merged[first] = join(merged[first], merged[first + 1]);
            merged.RemoveAt(first + 1);
        }

        return merged;
    }
}

/// <summary>A cell's observed and expected count, and the expected count's gradient over ψ.</summary>
internal sealed class TableCell(int parameters)
{
    public double Observed { get; set; }

    public double Expected { get; set; }

    public double[] Gradient { get; } = new double[parameters];

    public TableCell Absorb(TableCell other)
    {
        Observed += other.Observed;
        Expected += other.Expected;
        Spans.AddScaled(Gradient, 1, other.Gradient);
        return this;
    }
}
