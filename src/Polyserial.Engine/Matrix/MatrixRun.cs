using static System.FormattableString;

namespace Polyserial.Engine.Matrix;

/// <summary>The stages of one matrix: fit, misfit, screen and fit again, covariance, bootstrap.</summary>
internal static class MatrixRun
{
    public static CorrelationMatrix Of(
        MatrixData data,
        MatrixOptions options,
        IProgress<MatrixProgress>? progress,
        CancellationToken cancellation
    )
    {
        long count = PairOrder.Count(data.Columns.Count);
        RefuseWhatDoesNotFit(count, options);
        bool scoresRows = options.RowMisfit || options.Screen is not null;
        long rounds =
            1
            + options.Resamples
            + new[] { scoresRows, options.Screen is not null, options.Covariance }.Count(on => on);
        var sample = MatrixSample.Of(data, options.Transform, cancellation);
        using var machine = new MatrixMachine(options.Execution, count * rounds, progress, cancellation);

        var units = new RowUnits(sample);
        PairFit[] pairs = FitPairs(sample, units, options, machine);
        RowFit[] rows = scoresRows ? RowMisfits.Of(sample, pairs, machine) : [];
        int[] screened = [.. Enumerable.Range(0, rows.Length).Where(row => rows[row].PValue < options.Screen)];
        if (screened.Length > 0)
        {
            sample = Without(sample, screened, cancellation);
            units = new(sample);
            pairs = FitPairs(sample, units, options, machine);
        }
        else if (options.Screen is not null)
        {
            machine.Advance(count);
        }

        (long n, long[] columnCounts) = sample.Count();
        var matrix = new CorrelationMatrix(options, [.. data.Columns.Select(column => column.Name)], pairs)
        {
            N = n,
            ColumnCounts = columnCounts,
            Rows = rows,
            ScreenedRows = screened,
            Definiteness = Array.TrueForAll(pairs, pair => pair.Rho is not null)
                ? new(PairOrder.Correlations(pairs, sample.Columns, guesses: false), sample.Columns, cancellation)
                : null,
            Covariance = options.Covariance ? EntryCovariance.Of(pairs, units, machine) : default,
        };
        Array.ForEach(pairs, pair => pair.Influence = null);
        if (options.Resamples > 0)
        {
            new MatrixBootstrap(sample, units, options).Run(pairs, machine);
        }

        matrix.Warnings = new MatrixWarnings(matrix, sample, units).All(cancellation);
        return matrix;
    }

    private static PairFit[] FitPairs(MatrixSample sample, RowUnits units, MatrixOptions options, MatrixMachine machine)
    {
        IEnumerable<PairTask> Tasks(bool arePolyserial)
        {
            for (int first = 0; first < sample.Columns; first++)
            {
                for (int second = first + 1; second < sample.Columns; second++)
                {
                    if (sample.Ordinal[first] is null != sample.Ordinal[second] is null == arePolyserial)
                    {
                        yield return new(sample, first, second);
                    }
                }
            }
        }

        var pairs = new PairFit[PairOrder.Count(sample.Columns)];
        long continuous = sample.Ordinal.Count(codes => codes is null);
        foreach (PairTask done in machine.Fit(options, units, Tasks, continuous * (sample.Columns - continuous)))
        {
            pairs[done.Index] = done.Fit!;
        }

        return pairs;
    }

    private static MatrixSample Without(MatrixSample sample, int[] rows, CancellationToken cancellation)
    {
        double[] weights = [.. Enumerable.Range(0, sample.Rows).Select(row => sample.Weights[row])];
        Array.ForEach(rows, row => weights[row] = 0);
        return sample.With(weights, resample: null, cancellation);
    }

    /// <summary>Half of what is free leaves room for the data, and for the caller's own copy.</summary>
    private static void RefuseWhatDoesNotFit(long pairs, MatrixOptions options)
    {
        const double BytesPerPair = 1000;
        double free = 0.5 * (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(false)),
            forPairs = BytesPerPair * pairs,
            forCovariance = options.Covariance ? (double)sizeof(double) * pairs * pairs : 0,
            forDraws = (double)sizeof(double) * pairs * options.Resamples,
            most = Math.Min(free, (double)sizeof(double) * Array.MaxLength);
        static string Size(double bytes) => Invariant($"{bytes / 1e9:#,0.0#} GB");
        string? fault =
            forPairs > free ? Invariant($"The {pairs:N0} entries need {Size(forPairs)}")
            : forCovariance > most ? Invariant($"The covariance of {pairs:N0} entries needs {Size(forCovariance)}")
            : forCovariance + forDraws > free
                ? Invariant($"{options.Resamples:N0} resamples of {pairs:N0} entries need {Size(forDraws)}")
            : null;
        if (fault is not null)
        {
            string other =
                forPairs > free ? ""
                : forCovariance > most ? ", or do without the covariance"
                : " or resamples";
            throw new ArgumentException(
                $"{fault} of memory, and {Size(most)} can be spared. Use fewer columns{other}."
            );
        }
    }
}
