using System.Runtime.InteropServices;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Gpu;

/// <summary>Where a sample stands on the device, and how many threads sum it.</summary>
internal readonly record struct Residence(long Version, int FirstCategory, int Threads, bool NeedsFold);

/// <summary>
/// The grids and samples on a device. A batch's samples go up once, with its first evaluation, and stay.
/// </summary>
internal sealed class ResidentSamples
{
    private const int PointsPerThread = 24;

    // Four doubles are the 32 bytes that a GPU reads at once.
    private const int Sector = 4;

    // With two categories this still fills the largest devices.
    private const int MostThreadsPerCategory = 1 << 16;

    private readonly Dictionary<PointSet, Residence> _residents = [];
    private readonly List<double> _points = [];
    private readonly List<int> _categories = [];
    private readonly int[] _ruleStarts = new int[Ladder.PanelRung + 1];
    private readonly int _rulesLength;

    public ResidentSamples()
    {
        for (int rung = 0; rung <= Ladder.PanelRung; rung++)
        {
            _ruleStarts[rung] = _points.Count;
            _points.AddRange(Ladder.RuleOf(rung).Nodes);
            _points.AddRange(Ladder.RuleOf(rung).Weights);
        }

        _rulesLength = _points.Count;
    }

    public Residence this[PointSet points] => _residents[points];

    public int RuleStart(int rung) => _ruleStarts[rung];

    /// <summary>
    /// Where any request's sample is missing or stale, replaces what is on the device by these samples.
    /// </summary>
    public void Ensure(ReadOnlySpan<Evaluation> requests, IDeviceQueue queue)
    {
        if (AreResident(requests))
        {
            return;
        }

        _residents.Clear();
        _categories.Clear();
        CollectionsMarshal.SetCount(_points, _rulesLength);
        foreach (Evaluation request in requests)
        {
            if (!_residents.ContainsKey(request.Points))
            {
                _residents[request.Points] = Append(request.Points);
            }
        }

        queue.Upload(DeviceBuffer.Points, CollectionsMarshal.AsSpan(_points));
        queue.Upload(DeviceBuffer.Categories, CollectionsMarshal.AsSpan(_categories));
    }

    /// <summary>It depends on the count alone, so that the order of every sum does too.</summary>
    private static int ThreadsFor(int points)
    {
        int wanted = Math.Clamp((points + PointsPerThread - 1) / PointsPerThread, 1, MostThreadsPerCategory);
        int multiple = wanted > DeviceKernels.FoldWidth ? DeviceKernels.FoldWidth : Sector;
        return (wanted + multiple - 1) / multiple * multiple;
    }

    private bool AreResident(ReadOnlySpan<Evaluation> requests)
    {
        PointSet? previous = null;
        foreach (Evaluation request in requests)
        {
            if (
                request.Points != previous
                && !(
                    _residents.TryGetValue(request.Points, out Residence known)
                    && known.Version == request.Points.Version
                )
            )
            {
                return false;
            }

            previous = request.Points;
        }

        return true;
    }

    private Residence Append(PointSet points)
    {
        if (_points.Count + (2L * points.X.Length) > Array.MaxLength)
        {
            throw new DeviceException("The data set has more rows than a device buffer can hold.");
        }

        int x = _points.Count,
            firstCategory = _categories.Count,
            threads = 0,
            most = 0;
        _points.AddRange((ReadOnlySpan<double>)points.X);
        for (int k = 0; k < points.Categories; k++)
        {
            int own = ThreadsFor(points.Count(k));
            ReadOnlySpan<double> weights = points.WeightsOf(k);
            bool varies = MemoryMarshal
                .Cast<double, long>(weights)
                .ContainsAnyExcept(BitConverter.DoubleToInt64Bits(weights[0]));
            _categories.AddRange(x + points.Start(k), _points.Count, points.Count(k), threads, own, varies ? 1 : 0);
            _points.AddRange(varies ? points.Weights.Slice(points.Start(k), points.PaddedCount(k)) : weights[..1]);
            (threads, most) = (threads + own, Math.Max(most, own));
        }

        // The next sample starts on a sector too.
        CollectionsMarshal.SetCount(_points, (_points.Count + Sector - 1) / Sector * Sector);
        return new(points.Version, firstCategory, threads, most > DeviceKernels.FoldWidth);
    }
}
