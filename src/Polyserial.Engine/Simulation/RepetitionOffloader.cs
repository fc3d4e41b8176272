using Polyserial.Engine.Backends;
using Polyserial.Engine.Inference;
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
    private readonly bool _takesMethods = pass.Methods.All(method =>
        SearchBatch.Takes(method.Estimator, method.Options)
        && StartOf(method) is StartMethod.ShortestHalf or StartMethod.Moments
    );

    private readonly bool _mayWidenIntervals = pass.Methods.Any(method =>
        method.Options.Interval == IntervalMethod.Fisher
    );

    private readonly double[] _lastStart = new double[Psi.Length(SampleOutline.MostLevels)];

    protected override bool Takes(Repetition item) =>
        _takesMethods && item.Condition is { N: <= RowPlacer.MostRows, Truth.Levels: <= SampleOutline.MostLevels };

    protected override bool SharesBatch(Repetition taken, Repetition other) =>
        taken.Condition.N == other.Condition.N && taken.Condition.Truth.Levels == other.Condition.Truth.Levels;

    protected override PlacedSamples Place(ReadOnlySpan<Repetition> items, IDeviceQueue queue)
    {
        var placer = new RowPlacer(queue, items.Length, items[0].Condition.N, items[0].Condition.Truth.Levels);
        for (int i = 0; i < items.Length; i++)
        {
            pass.Draw(items[i].Condition, items[i].Index, placer.X(i), placer.Y(i));
        }

        return placer.Place();
    }

    protected override bool Outline(Repetition item, PlacedSample sample, SampleOutline outline) =>
        outline.Read(sample, sample.Bulk)
        && !(_mayWidenIntervals && RareLevels.AreFew(outline.MinorRows, outline.MinorRows, outline.Rows));

    protected override (Estimator Estimator, FitOptions Options) MethodOf(Repetition item, int fit) =>
        (_methods[fit].Estimator, _methods[fit].Options);

    protected override void WriteStart(
        Repetition item,
        int fit,
        PlacedSample sample,
        SampleOutline outline,
        Span<double> psi
    )
    {
        Span<double> start = _lastStart.AsSpan(0, psi.Length);
        if (fit == 0 || StartOf(_methods[fit]) != StartOf(_methods[fit - 1]))
        {
            outline.WriteStart(StartOf(_methods[fit]), start);
        }

        start.CopyTo(psi);
    }

    protected override PartRows Collect(Repetition item, ReadOnlySpan<FitResult> fits)
    {
        for (int i = 0; i < fits.Length; i++)
        {
            pass.Record(item, i, fits[i]);
        }

        return item.Rows;
    }

    private static StartMethod StartOf(FitMethod method) =>
        method.Options.Start != StartMethod.Auto ? method.Options.Start
        : method.Estimator.Alpha > 0 ? StartMethod.ShortestHalf
        : StartMethod.Moments;
}
