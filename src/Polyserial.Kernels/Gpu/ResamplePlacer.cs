using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// A bootstrap's sample on a device, which goes up once. The device then draws resamples from the streams that the
/// host would use, weights the points and leaves out those that were not drawn.
/// </summary>
internal sealed class ResamplePlacer
{
    private const int RowsPerSegment = 64;

    // One thread goes through all of a resample's segments.
    private const int MostSegments = 16_384;

    private readonly IDeviceQueue _queue;
    private readonly int[] _plan;
    private readonly int _counters;

    /// <param name="queue">The device.</param>
    /// <param name="parent">Points that each stand for one observation.</param>
    /// <param name="isStratified">Whether each level keeps its count.</param>
    /// <param name="shifts">Rows with a number for each point, to be summed over each resample.</param>
    /// <param name="seed">The seed of the streams.</param>
    /// <param name="family">Their family. A resample's number is the index of its stream.</param>
    public ResamplePlacer(
        IDeviceQueue queue,
        PointSet parent,
        bool isStratified,
        IReadOnlyList<double[]> shifts,
        long seed,
        long family
    )
    {
        _queue = queue;
        int[] counts = [.. Enumerable.Range(0, parent.Categories).Select(parent.Count)];
        int rows = counts.Sum(),
            length = Math.Max(RowsPerSegment, (rows / MostSegments) + 1);
        List<int> strata = [],
            segments = [];
        int[] sizes = isStratified ? counts : [rows];
        for (int k = 0, first = 0; k < sizes.Length; first += sizes[k++])
        {
            strata.AddRange(first, sizes[k], _counters, PhiloxBlock.CountersFor(sizes[k]));
            _counters += PhiloxBlock.CountersFor(sizes[k]);
        }

        for (int k = 0, first = 0; k < counts.Length; first += counts[k++])
        {
            for (int done = 0; done < counts[k]; done += length)
            {
                segments.AddRange(first + done, Math.Min(length, counts[k] - done), k);
            }
        }

        _plan = [.. new int[BatchField.Count], .. strata, .. segments];
        _plan[BatchField.Rows] = rows;
        _plan[BatchField.Levels] = counts.Length;
        _plan[BatchField.Shifts] = shifts.Count;
        _plan[BatchField.Segments] = segments.Count / SegmentField.Count;
        _plan[BatchField.Tallies] = _plan[BatchField.Segments];
        _plan[BatchField.Strata] = strata.Count / StratumField.Count;
        _plan[BatchField.FirstPoint] = DeviceGrids.Values.Length;
        _plan[BatchField.SummaryLength] = PlacedSamples.SummaryLength(counts.Length, shifts.Count);
        _plan[BatchField.Indexes] = _plan.Length;
        int[] keys = [(int)seed, (int)(seed >> 32), (int)family, (int)(family >> 32)];
        keys.CopyTo(_plan, BatchField.Keys);
        UploadSource(parent, shifts, rows);
    }

    /// <summary>Makes the resamples with these numbers.</summary>
    public PlacedSamples Place(ReadOnlySpan<int> indexes)
    {
        int samples = _plan[BatchField.Samples] = indexes.Length;
        long rows = _plan[BatchField.Rows];
        int segments = _plan[BatchField.Segments],
            threads = samples * segments,
            answers = samples * _plan[BatchField.SummaryLength];
        long scratch = (long)threads * (DeviceKernels.SegmentRows + _plan[BatchField.Shifts]);
        _queue.Reserve(DeviceBuffer.Points, Uploads.Length(DeviceGrids.Values.Length + (2 * rows * samples)));
        _queue.Reserve(DeviceBuffer.Partials, Uploads.Length(scratch));
        _queue.Reserve(DeviceBuffer.Tallies, threads);
        _queue.Reserve(DeviceBuffer.Offsets, threads);
        _queue.Reserve(DeviceBuffer.Answers, answers);
        _queue.Clear(DeviceBuffer.Codes, Uploads.Length((rows + _plan[BatchField.Strata]) * samples));
        _queue.Upload(DeviceBuffer.Points, DeviceGrids.Values);
        _queue.Upload<int>(DeviceBuffer.Plan, [.. _plan, .. indexes]);
        _queue.Launch(DeviceKernel.Draw, samples * (_counters / PhiloxBlock.Counters));
        _queue.Launch(DeviceKernel.Redraw, samples);
        _queue.Launch(DeviceKernel.TallyDraws, threads);
        _queue.Launch(DeviceKernel.ScanTallies, samples);
        _queue.Launch(DeviceKernel.PlaceDraws, threads);
        _queue.Launch(DeviceKernel.SurveyDraws, samples);
        return PlacedSamples.Download(_queue, _plan, hasWeights: true);
    }

    /// <summary>The x and then each row of shifts, without the padding between the levels.</summary>
    private void UploadSource(PointSet parent, IReadOnlyList<double[]> shifts, int rows)
    {
        int length = Uploads.Length((shifts.Count + 1L) * rows);
        Span<double> target = _queue.Stage<double>(DeviceBuffer.Source, length);
        for (int i = -1; i < shifts.Count; i++)
        {
            for (int k = 0; k < parent.Categories; target = target[parent.Count(k++)..])
            {
                (i < 0 ? parent.X : shifts[i]).Slice(parent.Start(k), parent.Count(k)).CopyTo(target);
            }
        }

        _queue.Send(DeviceBuffer.Source, length);
    }
}
