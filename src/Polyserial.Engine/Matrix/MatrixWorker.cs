using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;

namespace Polyserial.Engine.Matrix;

/// <summary>One thread's share of a batch of matrices. The pairs of a whole chunk are fitted together.</summary>
/// <param name="options">How to fit.</param>
/// <param name="driver">The session's back end, for a worker that has the batch to itself; otherwise null.</param>
internal sealed class MatrixWorker(MatrixOptions options, Driver? driver) : IWorker<MatrixData, CorrelationMatrix>
{
    private MatrixMachine? _machine;

    public static IEnumerable<CorrelationMatrix> Run(
        IEnumerable<MatrixData> data,
        MatrixOptions options,
        Driver driver,
        CancellationToken cancellation
    )
    {
        ItemSize SizeOf(MatrixData set)
        {
            MatrixRun.RefuseWhatDoesNotFit(set ?? throw new ArgumentException("A data set is null."), options);
            return new(set.Rows, (int)Math.Min(PairOrder.Count(set.Columns.Count) * (1 + options.Resamples), 1 << 20));
        }

        // A GPU that was asked for takes each chunk's polyserial pairs, so the chunks then go through the driver.
        bool usesGpu = options.Execution.Backend == Backend.Gpu || options.Execution.Devices.Count > 0;
        var limits = new ChunkLimits(Fits: usesGpu ? 16_384 : 256, Rows: 1_000_000, Work: long.MaxValue);
        int threads = usesGpu ? 1 : options.Execution.ThreadCount;
        Scheduler<MatrixData, CorrelationMatrix> scheduler = new(threads, limits, _ => new MatrixWorker(options, null))
        {
            CreateLoneWorker = () => new MatrixWorker(options, threads > 1 || usesGpu ? driver : null),
        };
        using var feed = new Feed<MatrixData>(data, SizeOf, count: null);
        foreach (CorrelationMatrix matrix in scheduler.Run(feed, cancellation))
        {
            yield return matrix;
        }
    }

    public void Process(ReadOnlySpan<MatrixData> items, List<CorrelationMatrix> results, CancellationToken cancellation)
    {
        _machine ??= new(options, driver, cancellation);
        List<MatrixSample> samples = new(items.Length);
        var refused = new CorrelationMatrix?[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            try
            {
                samples.Add(MatrixRun.Load(items[i], _machine));
            }
            catch (ArgumentException fault)
            {
                refused[i] = Refused(items[i], Phrase.Of(fault));
            }
        }

        PairEstimate[][] pairs = MatrixRun.FitPairs(samples, _machine);
        for (int i = 0, next = 0; i < items.Length; i++)
        {
            results.Add(refused[i] ?? MatrixRun.Finish(samples[next], pairs[next++], _machine));
        }
    }

    public void Dispose() { }

    /// <summary>The matrix of the same columns without any row, whose every pair gives the reason.</summary>
    private CorrelationMatrix Refused(MatrixData data, Phrase reason)
    {
        var empty = new MatrixData(
            data.Columns.Select(own =>
                own.IsOrdinal ? MatrixColumn.Ordinal(own.Name, default) : MatrixColumn.Continuous(own.Name, default)
            )
        );
        var sample = MatrixSample.Of(empty, Transform.None, CancellationToken.None);
        Warning[] why = [new(FitStatus.InvalidData.FieldName(), reason)];
        PairEstimate Lacking(PairEstimate pair) => pair with { Status = FitStatus.InvalidData, Warnings = why };
        PairEstimate[] pairs = Array.ConvertAll(MatrixRun.FitPairs(sample, _machine!), Lacking);
        return new(options, sample, pairs) { Warnings = why };
    }
}
