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
        RefuseWhatDoesNotFit(data, count, options);
        bool scoresRows = options.RowMisfit || options.Screen is not null;
        bool[] stages = [true, options.Screen is not null, options.Covariance, options.MinusMl];
        long rounds = stages.Count(runs => runs) + options.Resamples;
        rounds += scoresRows ? RowScreening.RoundsFor(options.ScreenBy) : 0;
        var sample = MatrixSample.Of(data, options.Transform, cancellation);
        using var machine = new MatrixMachine(options, count * rounds, progress, cancellation);

        PairEstimate[] pairs = FitPairs(sample, machine);
        (RowFit[] rows, int[] bulk) = scoresRows ? RowScreening.Of(sample, pairs, options.ScreenBy, machine) : ([], []);
        int[] screened = [.. Enumerable.Range(0, rows.Length).Where(row => rows[row].PValue < options.Screen)];
        if (screened.Length > 0)
        {
            sample = sample.Without(screened, cancellation);
            pairs = FitPairs(sample, machine);
        }
        else if (options.Screen is not null)
        {
            machine.Advance(count);
        }

        double[]? covariance = options.Covariance
            ? EntryCovariance.Of(Array.ConvertAll(pairs, pair => pair.Influence), sample.Units, machine)
            : null;
        pairs = options.MinusMl ? MlDistance.WithDifferences(pairs, machine) : pairs;
        pairs = options.Resamples > 0 ? new MatrixBootstrap(sample, options).Run(pairs, machine) : pairs;
        (long n, long[] columnCounts) = sample.Count();
        string[] names = [.. data.Columns.Select(column => column.Name)];
        var matrix = new CorrelationMatrix(options, names, Array.ConvertAll(pairs, pair => new PairFit(pair)))
        {
            MlSummary = options.Estimator.Kind == EstimatorKind.Robust ? MlDistance.Summary(pairs, names) : null,
            N = n,
            ColumnCounts = columnCounts,
            Rows = rows,
            ScreenedRows = screened,
            Definiteness = Array.TrueForAll(pairs, pair => pair.Rho is not null)
                ? new(PairOrder.Square(names.Length, index => pairs[index].Rho!.Value), names.Length, cancellation)
                : null,
            Covariance = covariance,
        };
        matrix.Warnings = new MatrixWarnings(matrix, sample, bulk).All(cancellation);
        return matrix;
    }

    public static PairEstimate[] FitPairs(MatrixSample sample, MatrixMachine machine)
    {
        IEnumerable<PairTask> tasks =
            from first in Enumerable.Range(0, sample.Columns)
            from second in Enumerable.Range(first + 1, sample.Columns - first - 1)
            select new PairTask(sample, first, second);
        var pairs = new PairEstimate[PairOrder.Count(sample.Columns)];
        foreach (PairEstimate done in machine.Fit(tasks, samples: 1, own => own))
        {
            pairs[done.Task.Index] = done;
        }

        return pairs;
    }

    private static void RefuseWhatDoesNotFit(MatrixData data, long pairs, MatrixOptions options)
    {
        const double BytesPerPair = 1000;
        const double BytesPerCell = 4;
        int columns = data.Columns.Count;
        Phrase fewer = $"Use fewer columns{Remedy.Aside(Setting.Columns)}";
        double bytes = (BytesPerPair * pairs) + (BytesPerCell * data.Rows * columns);
        MemoryBudget.Require(bytes, $"{data.Rows:N0} rows and {columns:N0} columns", $"{fewer} or rows.");
        if (options.Covariance)
        {
            Phrase advice = $"{fewer}, or do without the covariance{Remedy.Aside(Setting.Covariance)}.";
            double entries = (double)pairs * pairs;
            bytes += sizeof(double) * entries;
            MemoryBudget.Require(bytes, $"The covariances of {pairs:N0} entries", advice);
            BadArgument.ThrowIf(entries > Array.MaxLength, $"{pairs:N0} entries have too many covariances. {advice}");
        }

        bytes += (double)sizeof(double) * pairs * options.Resamples;
        Phrase draws = $"{options.Resamples:N0} resamples of {pairs:N0} entries";
        MemoryBudget.Require(bytes, draws, $"{fewer} or resamples.");
    }
}
