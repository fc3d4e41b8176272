using Polyserial.Engine.Backends;
using Polyserial.Engine.Offloading;
using Polyserial.Engine.Simulation.Designs;
using Polyserial.Engine.Simulation.Storage;
using Polyserial.Engine.Simulation.Studies;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Simulation;

/// <summary>
/// A sweep's repetitions on a device. The host draws the rows, straight into the memory that goes up.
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

    private RowSearches? _searches;

    protected override bool Takes(Repetition item) =>
        item.Condition is { N: <= RowSearches.MostRows, Truth.Levels: <= SearchBatch.MostLevels }
        && Array.TrueForAll(_onDevice, method => method.Start is not null);

    protected override bool SharesBatch(Repetition taken, Repetition other) =>
        taken.Condition.N == other.Condition.N && taken.Condition.Truth.Levels == other.Condition.Truth.Levels;

    protected override SearchBatch Stage(ReadOnlySpan<Repetition> items, SearchDevice device)
    {
        int rows = items[0].Condition.N;
        _searches ??= new(device);
        _searches.Begin(items.Length * rows, out Span<double> x, out Span<int> y);
        for (int i = 0; i < items.Length; i++)
        {
            pass.Draw(items[i].Condition, items[i].Index, x.Slice(i * rows, rows), y.Slice(i * rows, rows));
            _searches.AddSample(rows, lowest: 1, items[i].Condition.Truth.Levels);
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
}
