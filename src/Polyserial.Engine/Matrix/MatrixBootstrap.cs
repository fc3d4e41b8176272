using Polyserial.Engine.Polychoric;
using Polyserial.Engine.Resampling;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Resamples whole rows, or whole clusters, and fits every pair to each resample. A resample depends only on the seed,
/// its index and the rows' weights and clusters.
/// </summary>
internal sealed class MatrixBootstrap(MatrixSample sample, RowUnits units, MatrixOptions options)
{
    // Sets these streams apart from those of the pairwise bootstrap and of sweeps, whose families are digests.
    private const long Family = 0x6D6174726978;

    public void Run(PairFit[] pairs, MatrixMachine machine)
    {
        PairFit[] usable = Array.FindAll(pairs, pair => pair.Rho is not null);
        double[]?[] draws = Array.ConvertAll(pairs, pair => pair.Rho is null ? null : new double[options.Resamples]);
        IEnumerable<PairTask> Tasks(bool arePolyserial)
        {
            PairFit[] own = Array.FindAll(usable, pair => pair.Kind == PairKind.Polyserial == arePolyserial);
            for (int index = 0; index < options.Resamples && own.Length > 0; index++)
            {
                MatrixSample resample = sample.With(Draw(index), index, machine.Cancellation);
                foreach (PairFit pair in own)
                {
                    yield return new(resample, pair.First, pair.Second, pair);
                }
            }
        }

        long polyserialCount = (long)options.Resamples * usable.Count(pair => pair.Kind == PairKind.Polyserial);
        machine.Advance((long)options.Resamples * (pairs.Length - usable.Length));
        foreach (PairTask done in machine.Fit(options, units, Tasks, polyserialCount))
        {
            draws[done.Index]![done.Sample.Resample!.Value] = done.Draw ?? double.NaN;
        }

        foreach ((int index, PairFit pair) in pairs.Index())
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            if (draws[index] is { } own)
            {
                Summarise(pair, own);
            }
        }
    }

    /// <summary>Each row's weight in a resample.</summary>
    public double[] Draw(int index)
    {
        var random = new RandomSource(options.Seed!.Value, Family, index);
        RowWeights weights = sample.Weights;
        double[] drawn = new double[sample.Rows];
        if (units.AreClusters || sample.Data.Frequencies.IsEmpty)
        {
            for (int i = 0; i < units.Count; i++)
            {
                foreach (int row in units.RowsOf(random.NextIndex(units.Count), 1))
                {
                    drawn[row] += weights[row];
                }
            }

            return drawn;
        }

        // A multinomial, row by row, so that the cost does not grow with the frequencies.
        double remaining = weights.Values.Sum();
        long trials = (long)remaining;
        foreach (int row in units.RowsOf(0, units.Count))
        {
            drawn[row] = random.NextBinomial(trials, weights[row] / remaining);
            trials = trials - (long)drawn[row];
            remaining = remaining - weights[row];
        }

        return drawn;
    }

    private void Summarise(PairFit pair, double[] draws)
    {
        var statistic = new BootstrapStatistic { Estimate = pair.Rho!.Value, Draws = draws };

        // Every resample of a single cluster is the data itself, whose spread of 0 would be a lie.
        if (pair.Clusters == 1)
        {
            pair.Bootstrap = statistic;
            return;
        }

        pair.Bootstrap = BootstrapIntervals.Complete(statistic, error: null, options.Confidence);
        if (statistic.StandardError is null)
        {
            string message =
                $"{draws.Count(double.IsNaN)} of {draws.Length} resamples gave no estimate, so the bootstrap's figures "
                + "are withheld. Merge rare levels, or use the sandwich interval.";
            pair.Warnings = [.. pair.Warnings, new("resamples_failed", message)];
        }
    }
}
