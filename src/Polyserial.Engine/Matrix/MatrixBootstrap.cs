using Polyserial.Engine.Polychoric;
using Polyserial.Engine.Resampling;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Resamples whole rows, or whole clusters, and fits every pair to each resample. A resample depends only on the seed,
/// its index and the rows' weights and clusters.
/// </summary>
internal sealed class MatrixBootstrap(MatrixSample sample, MatrixOptions options)
{
    // Sets these streams apart from those of the pairwise bootstrap and of sweeps, whose families are digests.
    private const long Family = 0x6D6174726978;

    public PairEstimate[] Run(PairEstimate[] pairs, MatrixMachine machine)
    {
        IEnumerable<PairTask> InEachResample(IEnumerable<PairTask> own) =>
            from index in Enumerable.Range(0, options.Resamples)
            let resample = sample.With(Draw(index), index, machine.Cancellation)
            from task in own
            select task with { Sample = resample };

        PairTask[] usable = [.. from pair in pairs where pair.Rho is not null select pair.Task with { Parent = pair }];
        double[][] draws = Array.ConvertAll(pairs, pair => new double[pair.Rho is null ? 0 : options.Resamples]);
        machine.Advance((long)options.Resamples * (pairs.Length - usable.Length));
        foreach (PairEstimate done in machine.Fit(usable, options.Resamples, InEachResample))
        {
            draws[done.Task.Index][done.Task.Sample.Resample!.Value] = done.Rho ?? double.NaN;
        }

        return Array.ConvertAll(pairs, pair =>
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            return pair.Rho is null ? pair : Summarise(pair, draws[pair.Task.Index]);
        });
    }

    /// <summary>Each row's weight in a resample.</summary>
    public double[] Draw(int index)
    {
        var random = new RandomSource(options.Seed!.Value, Family, index);
        RowWeights weights = sample.Weights;
        RowUnits units = sample.Units;
        double[] drawn = new double[sample.Rows];
        if (sample.HasClusters || sample.Data.Frequencies.IsEmpty)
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
            trials -= (long)drawn[row];
            remaining -= weights[row];
        }

        return drawn;
    }

    private PairEstimate Summarise(PairEstimate pair, double[] draws)
    {
        var statistic = new BootstrapStatistic { Estimate = pair.Rho!.Value, Draws = draws };

        if (pair.Influence?.OwnVariance > 0)
        {
            Phrase why =
                "The corrected cell is empty in every resample, so the draws vary far too little and the bootstrap's "
                + "figures are withheld. Use the sandwich interval.";
            return pair with { Bootstrap = statistic, Warnings = [.. pair.Warnings, new("interval_withheld", why)] };
        }

        // Every resample of a single cluster is the data itself, whose spread of 0 would be a lie.
        if (pair.IsOneCluster || BootstrapIntervals.Complete(statistic, null, options.Confidence).StandardError >= 0)
        {
            return pair with { Bootstrap = statistic };
        }

        Phrase message =
            $"{draws.Count(double.IsNaN)} of {draws.Length} resamples gave no estimate, so the bootstrap's figures "
            + $"are withheld. Merge {PolychoricWarnings.Merge}, or use the sandwich interval.";
        return pair with { Bootstrap = statistic, Warnings = [.. pair.Warnings, new("resamples_failed", message)] };
    }
}
