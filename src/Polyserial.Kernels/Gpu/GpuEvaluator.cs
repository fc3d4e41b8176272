using System.Runtime.InteropServices;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The <c>gpu</c> back end, as one thread uses it: parameters go up, kernels run, and sums come down.
/// </summary>
internal sealed class GpuEvaluator(IDeviceQueue queue, string name, int mostThreads) : IEvaluator
{
    private readonly ResidentSamples _samples = new();
    private readonly List<int> _plan = [];
    private readonly List<double> _parameters = [];
    private double[] _sums = [];
    private int _dataThreads,
        _gridThreads,
        _sumCount;
    private bool _needsFold;

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        _samples.Ensure(requests, queue);
        while (!requests.IsEmpty)
        {
            int count = Plan(requests);
            Launch();
            Read(requests[..count]);
            requests = requests[count..];
        }
    }

    public void Dispose() => queue.Dispose();

    private static int Parts(Evaluation request) => request.Need == Need.OuterProducts ? 3 : 2;

    /// <summary>Plans as many requests as the partial sums have room for, and at least one.</summary>
    private int Plan(ReadOnlySpan<Evaluation> requests)
    {
        CollectionsMarshal.SetCount(_plan, LaunchField.Count);
        _parameters.Clear();
        (_dataThreads, _gridThreads, _sumCount, _needsFold) = (0, 0, 0, false);
        int count = 0;
        for (; count < requests.Length && (count == 0 || _dataThreads + _gridThreads < mostThreads); count++)
        {
            Evaluation request = requests[count];
            Residence sample = _samples[request.Points];
            int categories = request.Points.Categories,
                rung = Ladder.RungFor(request.At[Psi.Beta]);
            int panels =
                request.Alpha == 0 ? 0
                : rung == Ladder.PanelRung ? Stretch.PanelsPerCategory
                : 1;
            _plan.AddRange(
                _dataThreads,
                _gridThreads,
                _sumCount,
                sample.FirstCategory,
                categories,
                _parameters.Count,
                (int)request.Need,
                _samples.RuleStart(rung),
                Ladder.RuleOf(rung).Nodes.Length,
                panels
            );
            _parameters.AddRange(request.Alpha, Math.Exp(-request.At[Psi.Lambda]), 1 / Math.Sqrt(1 + request.Alpha));
            _parameters.AddRange((ReadOnlySpan<double>)request.At);
            _dataThreads += sample.Threads;
            _gridThreads += panels * categories;
            _sumCount += Parts(request) * Slot.Count(categories);
            _needsFold |= sample.NeedsFold;
        }

        _plan[LaunchField.Requests] = count;
        _plan[LaunchField.DataThreads] = _dataThreads;

        // Whole warps, so that every row of partials starts on a memory transaction.
        _plan[LaunchField.AllThreads] = (_dataThreads + _gridThreads + 31) & ~31;
        return count;
    }

    private void Launch()
    {
        queue.Upload(DeviceBuffer.Plan, CollectionsMarshal.AsSpan(_plan));
        queue.Upload(DeviceBuffer.Parameters, CollectionsMarshal.AsSpan(_parameters));
        queue.Reserve(DeviceBuffer.Partials, DeviceKernels.PartialRows * _plan[LaunchField.AllThreads]);
        queue.Reserve(DeviceBuffer.Sums, _sumCount);
        queue.Launch(DeviceKernel.SumPoints, _dataThreads);
        if (_gridThreads > 0)
        {
            queue.Launch(DeviceKernel.SumGrid, _gridThreads);
        }

        if (_needsFold)
        {
            queue.Launch(DeviceKernel.Fold, _dataThreads);
        }

        queue.Launch(DeviceKernel.Gather, _sumCount);
        queue.Download(Buffers.Reserve(ref _sums, _sumCount));
    }

    private void Read(ReadOnlySpan<Evaluation> requests)
    {
        ReadOnlySpan<double> sums = _sums;
        foreach (Evaluation request in requests)
        {
            int slots = Slot.Count(request.Points.Categories);
            sums[..slots].CopyTo(request.Data.Slots);
            sums.Slice(slots, slots).CopyTo(request.Integral.Slots);
            if (request.Need == Need.OuterProducts)
            {
                sums.Slice(2 * slots, slots).CopyTo(request.OuterProducts.Slots);
            }

            request.Backend = name;
            sums = sums[(Parts(request) * slots)..];
        }
    }
}
