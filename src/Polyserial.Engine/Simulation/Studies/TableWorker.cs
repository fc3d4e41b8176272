using Polyserial.Engine.Batching;
using Polyserial.Engine.Matrix;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Generation;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Studies;

/// <summary>
/// One thread's share of the repetitions that are fitted as matrices or by rivals. It draws a chunk of them, so that
/// their tables fill the lanes, and gives each way of fitting the same data.
/// </summary>
internal sealed class TableWorker(SimulationDesign design, IStudy study, int[] methods, StudyRun run)
    : IWorker<Repetition, PartRows>
{
    private static readonly ChunkLimits Limits = new(Fits: 256, Rows: 50_000, Work: long.MaxValue);

    private readonly FitRecorder _recorder = new(design);
    private readonly Entry[] _entries = design.Model.Entries;
    private readonly (FitMethod Work, int[] Methods)[] _groups =
    [
        .. methods.GroupBy(index => design.Methods[index].Work, (work, indexes) => (work, indexes.ToArray())),
    ];

    private readonly Dictionary<FitMethod, MatrixMachine> _machines = [];
    private readonly List<DrawnTable?> _tables = [];
    private readonly RivalCorrelation _rival = new(design.Model.Entries);
    private readonly EntryFit[] _fits = new EntryFit[design.Model.Entries.Length];
    private readonly double[] _square = new double[design.Model.Columns.Count * design.Model.Columns.Count];
    private readonly Cholesky _cholesky = new();

    public static IEnumerable<Block<Repetition>> Run(
        SimulationDesign design,
        IStudy study,
        int[] methods,
        IEnumerable<Block<Repetition>> blocks,
        StudyRun run
    )
    {
        long resamples = methods.Max(index => design.Methods[index].Resamples);
        int fits = (int)Math.Min(design.Model.Entries.Length * (1 + resamples), Limits.Fits);
        using var feed = new Feed<Block<Repetition>>(blocks, own => new(own.First.Condition.N, fits, own.Count), null);
        var scheduler = new Scheduler<Block<Repetition>, Block<Repetition>>(
            run.Execution.ThreadCount,
            Limits,
            _ => new BlockWorker<Repetition, PartRows>(new TableWorker(design, study, methods, run))
        );
        foreach (Block<Repetition> block in scheduler.Run(feed, run.Cancellation))
        {
            yield return block;
        }
    }

    public void Process(ReadOnlySpan<Repetition> items, List<PartRows> results, CancellationToken cancellation)
    {
        _tables.AddRange(new DrawnTable?[Math.Max(items.Length - _tables.Count, 0)]);
        for (int i = 0; i < items.Length; i++)
        {
            _tables[i] = DrawnTable.For(items[i].Condition, _tables[i]);
            study.Draw(items[i].Condition, items[i].Index, _tables[i]!);
        }

        Dictionary<Transform, MatrixSample[]> samples = [];
        foreach ((FitMethod work, int[] indexes) in _groups)
        {
            if (work.Rival is null)
            {
                samples.TryAdd(work.Transform, new MatrixSample[items.Length]);
                FitMatrices(items, samples[work.Transform], work, indexes, cancellation);
                continue;
            }

            for (int i = 0; i < items.Length; i++)
            {
                _rival.Fit(_tables[i]!, work, ResamplingStream(items[i]), _fits, cancellation);
                Record(items[i], indexes, backend: "", screened: null);
            }
        }

        foreach (Repetition item in items)
        {
            results.Add(item.Rows);
        }
    }

    public void Dispose() { }

    private RandomSource ResamplingStream(Repetition item) =>
        TableModel.ResamplingStream(design.Seed, item.Condition.StreamKey, item.Index);

    private void FitMatrices(
        ReadOnlySpan<Repetition> items,
        MatrixSample[] samples,
        FitMethod work,
        int[] indexes,
        CancellationToken cancellation
    )
    {
        if (!_machines.TryGetValue(work, out MatrixMachine? machine))
        {
            machine = _machines[work] = MatrixMachine.OnThisThread(OptionsOf(work), cancellation);
        }

        for (int i = 0; i < items.Length; i++)
        {
            samples[i] ??= MatrixSample.Of(_tables[i]!.ToMatrixData(), work.Transform, cancellation);
        }

        PairEstimate[][] pairs = MatrixRun.FitPairs(samples, machine);
        for (int i = 0; i < items.Length; i++)
        {
            long? seed = work.Resamples > 0 ? (long)(ResamplingStream(items[i]).NextBits() >> 1) : null;
            CorrelationMatrix? matrix =
                work.Screen > 0 || work.Resamples > 0 ? MatrixRun.Finish(samples[i], pairs[i], machine, seed) : null;
            for (int entry = 0; entry < _fits.Length; entry++)
            {
                PairEstimate first = pairs[i][entry];
                _fits[entry] = matrix?.Pairs[entry] is { } last
                    ? new(last.Status, last.Rho, last.StandardError, last.Interval) { Resampled = last.Bootstrap }
                    : new(first.Status, first.Rho, first.StandardError, first.Interval);
            }

            Record(items[i], indexes, run.Driver.BackendName, work.Screen > 0 ? matrix!.ScreenedRows : null);
        }
    }

    private MatrixOptions OptionsOf(FitMethod method) =>
        new()
        {
            Estimator = method.Estimator,
            Correction = method.Correction,
            Transform = method.Transform,
            Interval = method.Options.Interval,
            Confidence = method.Options.Confidence,
            Screen = method.Screen > 0 ? method.Screen : null,
            Resamples = method.Resamples,
            Diagnose = false,
            Execution = run.Execution,
        };

    private void Record(Repetition item, int[] indexes, string backend, IReadOnlyList<int>? screened)
    {
        foreach (int index in indexes)
        {
            FitMethod method = design.Methods[index];
            if (design.Model.IsPolyserialPair)
            {
                _recorder.RecordRival(item, index, _fits[0].For(method));
                continue;
            }

            int last = 0;
            for (int entry = 0; entry < _fits.Length; entry++)
            {
                last = _recorder.Record(item, index, entry, _fits[entry].For(method), backend);
            }

            if (!design.Model.IsPair)
            {
                RecordMatrix(item, last + 1 - _fits.Length, screened);
            }
        }
    }

    /// <summary>Gives each entry's row its columns and its truth, and the figures of the whole matrix.</summary>
    private void RecordMatrix(Repetition item, int firstRow, IReadOnlyList<int>? screened)
    {
        PartRows rows = item.Rows;
        int careless = item.Condition.ContaminatedRows,
            honest = item.Condition.N - careless;
        double? found = screened?.Count(row => row < careless),
            recall = careless > 0 ? found / careless : null,
            falseFlags = honest > 0 ? (screened?.Count - found) / honest : null;
        double isDefinite = IsDefinite() ? 1 : 0;
        for (int i = 0, row = firstRow; i < _entries.Length; i++, row++)
        {
            (int first, int second, _) = _entries[i];
            (rows.Firsts[row], rows.Seconds[row]) = (first + 1, second + 1);
            rows[Figure.TrueRho, row] = item.Condition.Table!.Latent.Correlation(first, second);
            rows[Figure.Definite, row] = isDefinite;
            rows[Figure.Recall, row] = recall;
            rows[Figure.FalseFlag, row] = falseFlags;
        }
    }

    /// <summary>A matrix that lacks an entry is not.</summary>
    private bool IsDefinite()
    {
        int size = design.Model.Columns.Count;
        _square.AsSpan().Fill(1);
        for (int i = 0; i < _entries.Length; i++)
        {
            _square[(_entries[i].Second * size) + _entries[i].First] = _fits[i].Rho ?? double.NaN;
        }

        return _cholesky.Factor(_square, size, size);
    }
}
