using Polyserial.Engine.Matrix;
using Polyserial.Engine.Pearson;

namespace Polyserial.Engine.Sem;

/// <summary>
/// Finds the columns on which the rows that lack a model's value differ from the others, in mean or in spread. Where
/// values are missing completely at random there are none, and nothing more need be checked.
/// </summary>
internal static class MissingLinks
{
    // The chance of a link in a table that has none.
    private const double Level = 0.05;

    // A continuous value further out than this counts as missing, since it says little of the row's other values.
    private const double LargestScore = 4;

    /// <summary>A column in standard units, with NaN for a missing value. Ordinal codes count as numbers.</summary>
    public static double[] Scores(MatrixColumn column, double[] weights)
    {
        double[] scores = column.IsOrdinal
            ? Array.ConvertAll(column.Codes.ToArray(), code => code == column.MissingLevel ? double.NaN : code)
            : Array.ConvertAll(column.Values.ToArray(), value => double.IsFinite(value) ? value : double.NaN);
        int[] rows =
        [
            .. Enumerable.Range(0, scores.Length).Where(row => weights[row] > 0 && !double.IsNaN(scores[row])),
        ];
        if (column is { IsOrdinal: false, IsCovariate: false } && rows.Length > 2)
        {
            Spread bulk = new PearsonStart().Majority(
                MatrixData.Pick<double>(scores, rows),
                MatrixData.Pick<double>(weights, rows)
            );
            double limit = bulk.IsInRange ? LargestScore * bulk.Scale : double.PositiveInfinity;
            scores = Array.ConvertAll(scores, value => Math.Abs(value - bulk.Location) > limit ? double.NaN : value);
        }

        (double mean, double scale) = SpreadOf(scores, weights);
        return Array.ConvertAll(scores, value => (value - mean) / scale);
    }

    /// <summary>Each link as the model's column, the table's column and a z value, the strongest first.</summary>
    public static (int Lacked, int Other, double Z)[] Of(double[][] table, MatrixSample sample)
    {
        double[] counts =
        [
            .. Enumerable.Range(0, sample.Rows).Select(row => sample.Weights.CountOf(sample.Weights[row])),
        ];
        int[][] lacking = [.. Enumerable.Range(0, sample.Columns).Select(column => RowsLacking(sample, column))];
        double least = -Normal.Quantile(Level / (4.0 * table.Length * lacking.Count(rows => rows.Length > 0)));
        var links = new List<(int Lacked, int Other, double Z)>();
        foreach ((int other, double[] scores) in table.Index())
        {
            foreach (double[] feature in (double[][])[scores, Array.ConvertAll(scores, score => score * score)])
            {
                Spread spread = SpreadOf(feature, counts);
                double all = Sums(feature, counts, null).Weight;
                foreach ((int lacked, int[] rows) in lacking.Index())
                {
                    // The mean of a random part of the rows, against that of all.
                    (double weight, double sum) = Sums(feature, counts, rows);
                    double variance = weight * (1 - (weight / all));
                    double z = Math.Abs(sum - (weight * spread.Location)) / (spread.Scale * Math.Sqrt(variance));
                    if (variance > 0 && spread.Scale > 1e-6 && z > least)
                    {
                        links.Add((lacked, other, z));
                    }
                }
            }
        }

        return [.. links.OrderByDescending(link => link.Z)];
    }

    private static int[] RowsLacking(MatrixSample sample, int column)
    {
        var rows = new List<int>();
        for (int row = sample.NextMissing(column, 0); row >= 0; row = sample.NextMissing(column, row + 1))
        {
            rows.Add(row);
        }

        return [.. rows];
    }

    private static Spread SpreadOf(double[] values, double[] weights)
    {
        (double weight, double sum) = Sums(values, weights, null);
        double[] squares = Array.ConvertAll(values, value => (value - (sum / weight)) * (value - (sum / weight)));
        return new(sum / weight, Math.Sqrt(Sums(squares, weights, null).Sum / weight));
    }

    /// <summary>Over these rows, or over all, but for those without a value.</summary>
    private static (double Weight, double Sum) Sums(double[] values, double[] weights, int[]? rows)
    {
        (double weight, double sum) = (0, 0);
        for (int i = 0; i < (rows?.Length ?? values.Length); i++)
        {
            int row = rows?[i] ?? i;
            if (!double.IsNaN(values[row]))
            {
                weight += weights[row];
                sum += weights[row] * values[row];
            }
        }

        return (weight, sum);
    }
}
