using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Gpu;

/// <summary>Where a sample's categories stand on the device, and how many threads sum them.</summary>
internal readonly record struct Residence(int FirstCategory, int Categories, int Threads, bool NeedsFold);

/// <summary>Builds <see cref="DeviceBuffer.Categories"/>, sample by sample.</summary>
internal sealed class CategoryTable
{
    // Writing and gathering a thread's sums costs as much as some twenty points. A large level wants more threads.
    private const int PointsPerThread = 24;
    private const int PointsPerThreadOfASmallLevel = 40;

    // With two categories this still fills the largest devices.
    private const int MostThreadsPerCategory = 1 << 16;

    private readonly List<int> _table = [];
    private Residence _sample;

    public void Clear()
    {
        _table.Clear();
        _sample = default;
    }

    /// <summary>Adds the next category of a sample, given where its x and weights stand among the points.</summary>
    public void Add(int x, int weights, bool weightsVary, int points)
    {
        int threads = ThreadsFor(points);
        _table.AddRange(x, weights, weightsVary ? 1 : 0, points, _sample.Threads, threads);
        _sample = new(
            _sample.FirstCategory,
            _sample.Categories + 1,
            _sample.Threads + threads,
            _sample.NeedsFold || threads > DeviceKernels.FoldWidth
        );
    }

    public Residence EndSample()
    {
        Residence ended = _sample;
        _sample = new(_table.Count, 0, 0, false);
        return ended;
    }

    public void Upload(IDeviceQueue queue) =>
        queue.Upload<int>(DeviceBuffer.Categories, CollectionsMarshal.AsSpan(_table));

    /// <summary>It depends on the count alone, so that the order of every sum does too.</summary>
    private static int ThreadsFor(int points)
    {
        const int Fold = DeviceKernels.FoldWidth;
        int each = points <= Fold * PointsPerThread ? PointsPerThreadOfASmallLevel : PointsPerThread;
        int wanted = Math.Clamp((points + each - 1) / each, 1, MostThreadsPerCategory);
        return wanted > Fold ? (wanted + Fold - 1) / Fold * Fold : wanted;
    }
}
