using Polyserial.Engine.Backends;
using Polyserial.Engine.Offloading;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Storage;
using Polyserial.Engine.Simulation.Studies;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Simulation;

/// <summary>
/// A sweep's repetitions on a device. It draws the rows of the paper's models, and the host draws any others straight
/// into the memory that goes up.
/// </summary>
internal sealed class RepetitionOffloader(PolyserialPass pass, DeviceLink link, Precision precision)
    : Offloader<Repetition, PartRows>(new RepetitionJob(pass), link, precision)
{
    private readonly FitMethod[] _methods = [.. pass.Methods];
    private readonly DeviceMethod[] _onDevice =
    [
        .. pass.Methods.Select(method => DeviceMethod.Of(method.Estimator, method.Options) ?? default),
    ];

    private readonly bool _mayWidenIntervals = pass.Methods.Any(method =>
        method.Options.Interval == IntervalMethod.Fisher
    );

    private readonly Dictionary<int, RowModel?> _models = [];
    private RowSearches? _searches;

    protected override bool Takes(Repetition item) =>
        item.Condition is { N: <= RowSearches.MostRows, Truth.Levels: <= SearchBatch.MostLevels }
        && Array.TrueForAll(_onDevice, method => method.Start is not null);

    protected override bool SharesBatch(Repetition taken, Repetition other) =>
        ReferenceEquals(taken.Condition, other.Condition)
        || (Takes(other) && (ModelOf(taken) is null) == (ModelOf(other) is null));

    protected override SearchBatch Stage(ReadOnlySpan<Repetition> items, SearchDevice device)
    {
        int total = 0;
        HashSet<RowModel> models = [];
        foreach (Repetition item in items)
        {
            total += item.Condition.N;
            if (ModelOf(item) is { } model)
            {
                models.Add(model);
            }
        }

        _searches ??= new(device);
        Span<double> x = default;
        Span<int> y = default;
        if (models.Count > 0)
        {
            _searches.Begin(models);
        }
        else
        {
            _searches.Begin(total, out x, out y);
        }

        foreach (Repetition item in items)
        {
            int rows = item.Condition.N;
            if (ModelOf(item) is { } model)
            {
                _searches.AddSample(rows, model, item.Index);
            }
            else
            {
                pass.Draw(item.Condition, item.Index, x[..rows], y[..rows]);
                _searches.AddSample(rows, lowest: 1, item.Condition.Truth.Levels);
                x = x[rows..];
                y = y[rows..];
            }

            foreach (DeviceMethod method in _onDevice)
            {
                method.AddTo(_searches);
            }
        }

        return _searches;
    }

    /// <summary>Where one fit fails, the processor writes the rows of those before it again.</summary>
    protected override bool TryCollect(Repetition item, int place, Solutions solutions, out PartRows result)
    {
        result = item.Rows;
        int rows = item.Condition.N;
        for (int i = 0; i < _methods.Length; i++)
        {
            FitResult? fit = Reader.Reused(solutions[i], i, _methods[i].Estimator, _methods[i].Options, rows);
            if (fit is null || (_mayWidenIntervals && SolutionReader.HasRareLevels(solutions[i], rows)))
            {
                return false;
            }

            pass.Record(item, i, fit);
        }

        return true;
    }

    private RowModel? ModelOf(Repetition item) =>
        _models.TryGetValue(item.Condition.Index, out RowModel? model)
            ? model
            : _models[item.Condition.Index] = pass.ModelOf(item.Condition);
}
