using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>Searches on data sets that go up as raw rows, which the device sorts and finds its starts in.</summary>
internal sealed class RowSearches(SearchDevice device) : SearchBatch(device)
{
    /// <summary>One thread sorts a whole sample, so beyond this many rows the host is quicker.</summary>
    public const int MostRows = 16_384;

    private int _rows,
        _mostRows;

    protected override int FirstRoughRounds => 6;

    /// <summary>Begins a batch, and gives the memory in which to write its samples' rows, one sample after another.</summary>
    public void Begin(int mostRows, out Span<double> x, out Span<int> y)
    {
        Clear();
        Tables.Add(0);
        _rows = _mostRows = 0;
        Levels = 2;
        x = Queue.Stage<double>(DeviceBuffer.Source, Math.Max(mostRows, 1));
        y = Queue.Stage<int>(DeviceBuffer.Codes, x.Length);
    }

    /// <summary>The next so many rows are a sample. Its y must be among so many codes from the lowest on.</summary>
    public void AddSample(int rows, int lowest, int levels)
    {
        Samples++;
        _rows += rows;
        _mostRows = Math.Max(_mostRows, rows);
        Tables.AddRange(lowest, _rows);
        Levels = Math.Max(Levels, levels);
        DataThreads = Segment.MostFor(_mostRows, Levels);
    }

    /// <summary>Adds a search on the last sample.</summary>
    public void Add(double alpha, Solver solver, RowStart start) => Add(alpha, solver, (int)start);

    protected override long SurveyLength() => (long)Samples * DeviceKernels.SurveyLength(Levels);

    protected override void Start(int searches)
    {
        Queue.Reserve(DeviceBuffer.Points, DeviceGrids.Values.Length + _rows + Samples);
        Queue.Reserve(DeviceBuffer.Codes, _rows + (Samples * Levels));
        Queue.Reserve(DeviceBuffer.Partials, Samples * (Majority.Bins + 1));
        Queue.Upload(DeviceBuffer.Points, DeviceGrids.Values);
        Queue.Send(DeviceBuffer.Source, Math.Max(_rows, 1));
        Queue.Send(DeviceBuffer.Codes, Math.Max(_rows, 1));
        Queue.Launch(DeviceKernel.SortRows, Samples);
        Queue.Launch(DeviceKernel.StartRows, searches);
    }
}
