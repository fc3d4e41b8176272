using Polyserial.Engine.Resampling;
using Polyserial.Engine.Simulation.Designs;

namespace Polyserial.Engine.Simulation.Studies;

/// <summary>
/// Pearson's and Spearman's correlations of a table's complete pairs, with levels taken as numbers, and with the
/// intervals that their users would report. One thread reuses it for all of its tables.
/// </summary>
internal sealed class RivalCorrelation(Entry[] entries)
{
    // The variance of atanh r is 1/(n − 3), and that of Spearman's about 1.06/(n − 3) (Fieller, Hartley and Pearson
    // 1957).
    private const double SpearmanVariance = 1.06;
    private const int FewestRows = 4;

    private double[][] _columns = [];
    private int[][]? _orders;
    private double[] _weights = [],
        _ofPair = [],
        _firstRanks = [],
        _secondRanks = [];

    public void Fit(DrawnTable table, FitMethod method, RandomSource random, EntryFit[] fits, CancellationToken stop)
    {
        Load(table, method.Rival == Rival.Spearman);
        for (int i = 0; i < entries.Length; i++)
        {
            (double rho, double n) = Correlate(entries[i]);
            double error = (1 - (rho * rho)) * Math.Sqrt((_orders is null ? 1 : SpearmanVariance) / (n - 3));
            fits[i] =
                n < FewestRows ? new(FitStatus.TooLittleData, null, null, null)
                : double.IsNaN(rho) ? new(FitStatus.NoVariation, null, null, null)
                : error == 0 ? new(FitStatus.Converged, rho, null, null)
                : new(
                    FitStatus.Converged,
                    rho,
                    error,
                    new RhoInference(rho, error, 0, method.Options.Interval, method.Options.Confidence).Interval
                );
        }

        if (method.Resamples > 0)
        {
            Resample(method, random, fits, stop);
        }
    }

    private void Load(DrawnTable table, bool isRanked)
    {
        _columns = [.. Enumerable.Range(0, table.Values.Length).Select(table.GetColumn)];
        _orders = isRanked ? Array.ConvertAll(_columns, OrderOf) : null;
        Array.Resize(ref _weights, table.Rows);
        Array.Resize(ref _ofPair, table.Rows);
        Array.Resize(ref _firstRanks, table.Rows);
        Array.Resize(ref _secondRanks, table.Rows);
        Array.Fill(_weights, 1);
    }

    private static int[] OrderOf(double[] column)
    {
        int[] order = [.. Enumerable.Range(0, column.Length).Where(row => !double.IsNaN(column[row]))];
        Array.Sort(Array.ConvertAll(order, row => column[row]), order);
        return order;
    }

    private void Resample(FitMethod method, RandomSource random, EntryFit[] fits, CancellationToken stop)
    {
        int rows = _weights.Length;
        int[] drawn = new int[rows];
        void DrawRows(int _)
        {
            random.FillIndexes(drawn, rows);
            Array.Clear(_weights);
            foreach (int row in drawn)
            {
                _weights[row]++;
            }
        }

        // The jackknife gives BCa its acceleration. Leaving out groups of rows keeps it cheaper than the resamples.
        int groups = Math.Min(rows, (method.Resamples / 4) + 3);
        void LeaveOut(int group)
        {
            Array.Fill(_weights, 1);
            for (int row = group; row < rows; row += groups)
            {
                _weights[row] = 0;
            }
        }

        double[][] draws = UnderWeights(method.Resamples, DrawRows, stop),
            jackknifed = UnderWeights(groups, LeaveOut, stop);
        for (int i = 0; i < fits.Length; i++)
        {
            double? acceleration = Skewness.Acceleration(Array.ConvertAll(jackknifed[i], rho => -rho));
            double estimate = fits[i].Rho ?? double.NaN;
            fits[i] = fits[i] with
            {
                Resampled = BootstrapStatistic.FromDraws(estimate, draws[i], method.Options.Confidence, acceleration),
            };
        }
    }

    /// <summary>Each entry's correlation under each of so many weightings of the rows.</summary>
    private double[][] UnderWeights(int count, Action<int> setWeights, CancellationToken stop)
    {
        double[][] values = Array.ConvertAll(entries, _ => new double[count]);
        for (int index = 0; index < count; index++)
        {
            stop.ThrowIfCancellationRequested();
            setWeights(index);
            for (int i = 0; i < entries.Length; i++)
            {
                values[i][index] = Correlate(entries[i]).Rho;
            }
        }

        return values;
    }

    /// <summary>ρ is NaN where a column does not vary.</summary>
    private (double Rho, double Rows) Correlate(Entry entry)
    {
        double[] x = _columns[entry.First],
            y = _columns[entry.Second];
        for (int row = 0; row < x.Length; row++)
        {
            _ofPair[row] = double.IsNaN(x[row] + y[row]) ? 0 : _weights[row];
        }

        if (_orders is not null)
        {
            x = Rank(x, _orders[entry.First], _firstRanks);
            y = Rank(y, _orders[entry.Second], _secondRanks);
        }

        // Sums about the first row's values do not cancel, and are exactly 0 for a constant column.
        int first = Math.Max(_ofPair.AsSpan().IndexOfAnyExcept(0.0), 0);
        double n = 0, sumX = 0, sumY = 0, sumXX = 0, sumYY = 0, sumXY = 0;
        for (int row = first; row < x.Length; row++)
        {
            double weight = _ofPair[row],
                dx = x[row] - x[first],
                dy = y[row] - y[first];
            if (!double.IsNaN(dx + dy))
            {
                n += weight;
                sumX += weight * dx;
                sumY += weight * dy;
                sumXX += weight * dx * dx;
                sumYY += weight * dy * dy;
                sumXY += weight * dx * dy;
            }
        }

        double spread = Math.Sqrt(sumXX - (sumX * sumX / n)) * Math.Sqrt(sumYY - (sumY * sumY / n));
        return (Math.Clamp((sumXY - (sumX * sumY / n)) / spread, -1, 1), n);
    }

    /// <summary>Mean ranks among the pair's rows, each of which counts as often as its weight says.</summary>
    private double[] Rank(double[] values, int[] order, double[] ranks)
    {
        double below = 0;
        for (int first = 0, end = 0; first < order.Length; first = end)
        {
            double tied = 0;
            for (; end < order.Length && values[order[end]] == values[order[first]]; end++)
            {
                tied += _ofPair[order[end]];
            }

            foreach (int row in order.AsSpan(first..end))
            {
                ranks[row] = below + (0.5 * tied);
            }

            below += tied;
        }

        return ranks;
    }
}
