using Polyserial.Engine.Inference;
using Polyserial.Engine.Pearson;
using Polyserial.Engine.Polychoric;
using Polyserial.Kernels;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// A row's influence on one pair's ρ, which is all that the three models share. It is a function of the row's two
/// values, so no column of influences is ever kept.
/// </summary>
/// <param name="total">The weight of the pair's complete rows.</param>
internal abstract class PairInfluence(double total)
{
    public double PerTotal { get; } = 1 / total;

    /// <summary>Writes the influence of each of these rows, and NaN where one is incomplete.</summary>
    public abstract void Write(ReadOnlySpan<int> rows, Span<double> values);

    /// <param name="table">The table. Only its columns are kept.</param>
    /// <param name="byCell">The influence of each of its cells.</param>
    public sealed class OfCells(CrossTable table, ReadOnlySpan<double> byCell) : PairInfluence(table.Total)
    {
        private readonly byte[] _first = table.First.Ranks;
        private readonly byte[] _second = table.Second.Ranks;
        private readonly int _width = table.Width;
        private readonly double[] _byCell = WithMissing(byCell.ToArray(), table.Width);

        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            byte[] first = _first;
            byte[] second = _second;
            double[] cells = _byCell;
            int width = _width;
            for (int i = 0; i < rows.Length; i++)
            {
                values[i] = cells[(first[rows[i]] * width) + second[rows[i]]];
            }
        }

        private static double[] WithMissing(double[] cells, int width)
        {
            cells.AsSpan(^width).Fill(double.NaN);
            for (int cell = width - 1; cell < cells.Length; cell += width)
            {
                cells[cell] = double.NaN;
            }

            return cells;
        }
    }

    public sealed class OfPearson(PairTask task, PearsonInfluence influence, double total) : PairInfluence(total)
    {
        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            ReadOnlySpan<double> x = task.Sample.Continuous[task.First].Span,
                y = task.Sample.Continuous[task.Second].Span;
            for (int i = 0; i < rows.Length; i++)
            {
                values[i] = double.IsNaN(x[rows[i]] + y[rows[i]]) ? double.NaN : influence.At(x[rows[i]], y[rows[i]]);
            }
        }
    }

    public sealed class OfPolyserial(PairTask task, Influence influence, int[] fittedRanks, double total)
        : PairInfluence(total)
    {
        // Each rank's place among the levels of the fit; negative for the missing value.
        private readonly int[] _categories =
        [
            .. Enumerable
                .Range(0, task.Sample.Ordinal[task.Y]!.Levels.Length + 1)
                .Select(rank => Array.IndexOf(fittedRanks, rank)),
        ];

        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            const int Tile = RowDensities.Capacity;
            ReadOnlySpan<double> column = task.Sample.Continuous[task.X].Span;
            byte[] ranks = task.Sample.Ordinal[task.Y]!.Ranks;
            var densities = new RowDensities();
            Span<double> x = stackalloc double[Tile],
                onRho = stackalloc double[Tile];
            Span<int> categories = stackalloc int[Tile],
                places = stackalloc int[Tile];
            values[..rows.Length].Fill(double.NaN);
            for (int next = 0, count; next < rows.Length;)
            {
                for (count = 0; count < Tile && next < rows.Length; next++)
                {
                    x[count] = column[rows[next]];
                    places[count] = next;
                    categories[count] = _categories[ranks[rows[next]]];
                    count += categories[count] < 0 || double.IsNaN(x[count]) ? 0 : 1;
                }

                influence.WriteOnRho(x[..count], categories[..count], densities, onRho);
                for (int i = 0; i < count; i++)
                {
                    values[places[i]] = onRho[i];
                }
            }
        }
    }
}
