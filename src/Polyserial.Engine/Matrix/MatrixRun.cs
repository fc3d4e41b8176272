using Polyserial.Engine.Matrix.Screening;

namespace Polyserial.Engine.Matrix;

/// <summary>The stages of one matrix: fit, misfit, screen and fit again, covariance, bootstrap.</summary>
internal static class MatrixRun
{
    public static CorrelationMatrix Of(
        MatrixData data,
        MatrixMachine machine,
        IProgress<MatrixProgress>? progress = null
    )
    {
        MatrixOptions options = machine.Options;
        bool[] stages = [true, options.Screen is not null, options.Covariance, options.MinusMl];
        long rounds = stages.Count(runs => runs) + options.Resamples;
        rounds += options.JudgesRows ? RowScreening.Rounds : 0;
        rounds *= data.Imputations.IsEmpty ? 1 : data.Imputations.ToArray().Distinct().Count();
        machine.ReportTo(progress, PairOrder.Count(data.Columns.Count) * rounds);
        RefuseWhatDoesNotFit(data, options);
        if (!data.Imputations.IsEmpty)
        {
            return PooledMatrix.Of(data, machine);
        }

        MatrixSample sample = Load(data, machine);
        return Finish(sample, FitPairs(sample, machine), machine);
    }

    /// <exception cref="ArgumentException">A value, a weight or a screened row cannot be used.</exception>
    public static MatrixSample Load(MatrixData data, MatrixMachine machine)
    {
        BadArgument.ThrowIf(!data.Imputations.IsEmpty, $"A batch does not pool imputed data sets. Fit them apart.");
        IReadOnlyList<int> screened = machine.Options.ScreenedRows;
        BadArgument.ThrowIf(screened.Any(row => (uint)row >= data.Rows), $"A screened row is no row of the table.");
        var sample = MatrixSample.Of(data, machine.Options.Transform, machine.Cancellation);
        if (sample is { Columns: 2, Transform: Transform.NormalScores })
        {
            // A pair ranks its complete rows.
            bool IsIncomplete(int row) => !sample.HasValue(0, row) || !sample.HasValue(1, row);
            screened = [.. screened, .. Enumerable.Range(0, sample.Rows).Where(IsIncomplete)];
        }

        return screened.Count == 0 ? sample : sample.Without(screened, machine.Cancellation);
    }

    public static PairEstimate[] FitPairs(MatrixSample sample, MatrixMachine machine) => FitPairs([sample], machine)[0];

    /// <summary>The pairs of many samples together, so that their tables fill the lanes.</summary>
    public static PairEstimate[][] FitPairs(IReadOnlyList<MatrixSample> samples, MatrixMachine machine)
    {
        var tasks = new List<PairTask>((int)samples.Sum(sample => PairOrder.Count(sample.Columns)));
        var ofSample = new Dictionary<MatrixSample, PairEstimate[]>(samples.Count);
        foreach (MatrixSample sample in samples)
        {
            ofSample[sample] = new PairEstimate[PairOrder.Count(sample.Columns)];
            for (int first = 0; first < sample.Columns; first++)
            {
                for (int second = first + 1; second < sample.Columns; second++)
                {
                    tasks.Add(new(sample, first, second));
                }
            }
        }

        foreach (PairEstimate done in machine.Fit(tasks, samples: 1, own => own))
        {
            ofSample[done.Task.Sample][done.Task.Index] = done;
        }

        return [.. samples.Select(sample => ofSample[sample])];
    }

    /// <summary>All stages after the first fit. A <paramref name="seed"/> replaces that of the options.</summary>
    public static CorrelationMatrix Finish(
        MatrixSample sample,
        PairEstimate[] pairs,
        MatrixMachine machine,
        long? seed = null
    )
    {
        MatrixOptions options = seed is null ? machine.Options : machine.Options with { Seed = seed };
        (RowFit[] rows, int[] bulk) =
            options.JudgesRows ? RowScreening.Of(sample, pairs, options.ScreenBy, machine) : ([], []);
        int[] screened = [.. Enumerable.Range(0, rows.Length).Where(row => rows[row].PValue < options.Screen)];
        if (screened.Length > 0)
        {
            sample = sample.Without(screened, machine.Cancellation);
            pairs = FitPairs(sample, machine);
        }
        else if (options.Screen is not null)
        {
            machine.Advance(pairs.Length);
        }

        double[]? covariance = options.Covariance
            ? EntryCovariance.Of(Array.ConvertAll(pairs, pair => pair.Influence), sample.Units, machine)
            : null;
        pairs = options.MinusMl ? MlDistance.WithDifferences(pairs, machine) : pairs;
        pairs = options.Resamples > 0 ? new MatrixBootstrap(sample, options).Run(pairs, machine) : pairs;
        var matrix = new CorrelationMatrix(options, sample, pairs)
        {
            Rows = rows,
            ScreenedRows = options.Screen is null ? [.. options.ScreenedRows.Distinct().Order()] : screened,
            Covariance = covariance,
        };
        matrix.Warnings = new MatrixWarnings(matrix, sample, bulk).All(machine.Cancellation);
        return matrix;
    }

    public static void RefuseWhatDoesNotFit(MatrixData data, MatrixOptions options)
    {
        const double BytesPerPair = 1000;
        const double BytesPerCell = 4;
        int columns = data.Columns.Count;
        long pairs = PairOrder.Count(columns);
        double bytes = (BytesPerPair * pairs) + (BytesPerCell * data.Rows * columns);
        if (!options.Covariance && options.Resamples == 0 && MemoryBudget.IsTrivial(bytes))
        {
            return;
        }

        Phrase fewer = $"Use fewer columns{Remedy.Aside(Setting.Columns)}";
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
