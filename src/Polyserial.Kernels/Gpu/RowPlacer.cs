using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// Has a device sort data sets of one size by level, find the majority of their x, and sum each level.
/// </summary>
internal readonly ref struct RowPlacer
{
    /// <summary>One thread surveys a whole sample, so beyond this many rows the host is quicker.</summary>
    public const int MostRows = 16_384;

    private const int RowsPerSegment = 64;

    private readonly IDeviceQueue _queue;
    private readonly Span<double> _x;
    private readonly Span<int> _y;
    private readonly int _samples,
        _rows,
        _levels;

    public RowPlacer(IDeviceQueue queue, int samples, int rows, int levels)
    {
        _queue = queue;
        _samples = samples;
        _rows = rows;
        _levels = levels;
        _x = queue.Stage<double>(DeviceBuffer.Source, samples * rows);
        _y = queue.Stage<int>(DeviceBuffer.Codes, samples * rows);
    }

    /// <summary>Where to write a data set's x.</summary>
    public Span<double> X(int sample) => _x.Slice(sample * _rows, _rows);

    /// <summary>Where to write its levels, which must be from 1 to their number.</summary>
    public Span<int> Y(int sample) => _y.Slice(sample * _rows, _rows);

    public PlacedSamples Place()
    {
        int segments = (_rows + RowsPerSegment - 1) / RowsPerSegment,
            tallies = (_levels + 1) * segments,
            firstPoint = DeviceGrids.Values.Length + 1,
            summary = PlacedSamples.SummaryLength(_levels, shifts: 0);
        ReadOnlySpan<int> header = new[] { _samples, _rows, _levels, segments, firstPoint, summary, tallies };
        _queue.Reserve(DeviceBuffer.Points, firstPoint + _x.Length);
        _queue.Reserve(DeviceBuffer.Tallies, _samples * tallies);
        _queue.Reserve(DeviceBuffer.Offsets, _samples * tallies);
        _queue.Reserve(DeviceBuffer.Partials, _samples * (Majority.Bins + 1));
        _queue.Reserve(DeviceBuffer.Answers, _samples * summary);
        _queue.Upload<double>(DeviceBuffer.Points, [.. DeviceGrids.Values, 1.0 / _rows]);
        _queue.Upload(DeviceBuffer.Plan, header);
        _queue.Send(DeviceBuffer.Source, _x.Length);
        _queue.Send(DeviceBuffer.Codes, _y.Length);
        _queue.Launch(DeviceKernel.TallyRows, _samples * segments);
        _queue.Launch(DeviceKernel.ScanTallies, _samples);
        _queue.Launch(DeviceKernel.PlaceRows, _samples * segments);
        _queue.Launch(DeviceKernel.SurveyRows, _samples);
        return PlacedSamples.Download(_queue, header, hasWeights: false);
    }
}
