using System.Runtime.InteropServices;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// Searches on raw rows, which the device sorts and finds its starts in. They go up, or it draws them from models.
/// </summary>
internal sealed class RowSearches(SearchDevice device) : SearchBatch(device)
{
    /// <summary>One thread sorts a whole sample, so beyond this many rows the host is quicker.</summary>
    public const int MostRows = 16_384;

    private readonly List<double> _models = [];
    private readonly Dictionary<RowModel, int> _placesOfModels = [];
    private int _rows,
        _mostRows;

    protected override int FirstRoughRounds => 6;

    /// <summary>Begins a batch, and gives the memory in which to write its rows, one sample after another.</summary>
    public void Begin(int mostRows, out Span<double> x, out Span<int> y)
    {
        _models.Clear();
        Begin();
        x = Queue.Stage<double>(DeviceBuffer.Source, Math.Max(mostRows, 1));
        y = Queue.Stage<int>(DeviceBuffer.Codes, x.Length);
    }

    /// <summary>Begins a batch whose rows the device draws from these models.</summary>
    public void Begin(IEnumerable<RowModel> models)
    {
        _models.Clear();
        _models.AddRange(ZigguratLayers.Edges);
        _placesOfModels.Clear();
        foreach (RowModel model in models)
        {
            _placesOfModels[model] = _models.Count;
            _models.AddRange(model.Fields);
        }

        Begin();
    }

    /// <summary>The next so many rows are a sample. Its y must be among so many codes from the lowest on.</summary>
    public void AddSample(int rows, int lowest, int levels) => AddSample(rows, lowest, levels, model: 0, stream: 0);

    /// <summary>Adds a sample that is drawn from the stream with this index.</summary>
    public void AddSample(int rows, RowModel model, int stream) =>
        AddSample(rows, lowest: 1, model.Levels, _placesOfModels[model], stream);

    /// <summary>Adds a search on the last sample.</summary>
    public void Add(double alpha, Solver solver, RowStart start) => Add(alpha, solver, (int)start);

    protected override long SurveyLength() => (long)Samples * DeviceKernels.SurveyLength(Levels);

    protected override void Start(int searches)
    {
        Queue.Reserve(DeviceBuffer.Points, DeviceGrids.Values.Length + _rows + Samples);
        Queue.Reserve(DeviceBuffer.Codes, _rows + (Samples * Levels));
        Queue.Reserve(DeviceBuffer.Partials, Samples * (Majority.Bins + 1));
        Queue.Upload(DeviceBuffer.Points, DeviceGrids.Values);
        if (_models.Count > 0)
        {
            Queue.Reserve(DeviceBuffer.Source, _rows);
            Queue.Upload<double>(DeviceBuffer.Source, CollectionsMarshal.AsSpan(_models));
            Queue.Launch(DeviceKernel.DrawRows, Samples);
        }
        else
        {
            Queue.Send(DeviceBuffer.Source, Math.Max(_rows, 1));
            Queue.Send(DeviceBuffer.Codes, Math.Max(_rows, 1));
        }

        Queue.Launch(DeviceKernel.SortRows, Samples);
        Queue.Launch(DeviceKernel.StartRows, searches);
    }

    /// <summary>The rows start where the models end.</summary>
    private void Begin()
    {
        Clear();
        (_rows, _mostRows, Levels) = (_models.Count, 0, 2);
        Tables.Add(_rows);
    }

    private void AddSample(int rows, int lowest, int levels, int model, int stream)
    {
        Samples++;
        _rows += rows;
        _mostRows = Math.Max(_mostRows, rows);
        Tables.AddRange(lowest, model, stream, _rows);
        Levels = Math.Max(Levels, levels);
        DataThreads = Segment.MostFor(_mostRows, Levels);
    }
}
