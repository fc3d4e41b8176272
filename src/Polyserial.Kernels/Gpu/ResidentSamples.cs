using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Gpu;

/// <summary>A sample's <see cref="CategoryField"/>s, and how many threads sum its points.</summary>
internal readonly record struct Residence(int[] Categories, int Threads);

/// <summary>
/// Samples of the host on a device. A batch's samples go up once, with its first evaluation, and stay.
/// </summary>
internal sealed class ResidentSamples
{
    private readonly Dictionary<PointSet, (long Version, Residence Place)> _residents = [];
    private readonly List<double> _points = [];

    public Residence this[PointSet points] => _residents[points].Place;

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
        _points.Clear();
        _points.AddRange(DeviceGrids.Values);
        foreach (Evaluation request in requests)
        {
            if (!_residents.ContainsKey(request.Points))
            {
                _residents[request.Points] = (request.Points.Version, Append(request.Points));
            }
        }

        queue.Upload<double>(DeviceBuffer.Points, CollectionsMarshal.AsSpan(_points));
    }

    private bool AreResident(ReadOnlySpan<Evaluation> requests)
    {
        foreach (Evaluation request in requests)
        {
            if (!_residents.TryGetValue(request.Points, out var known) || known.Version != request.Points.Version)
            {
                return false;
            }
        }

        return true;
    }

    private Residence Append(PointSet points)
    {
        Uploads.Length(_points.Count + (2L * points.X.Length));
        var table = new List<int>(points.Categories * CategoryField.Count);
        int threads = 0;
        for (int k = 0; k < points.Categories; k++)
        {
            // Equal weights travel as one number.
            ReadOnlySpan<double> weights = points.WeightsOf(k);
            bool vary = MemoryMarshal
                .Cast<double, long>(weights)
                .ContainsAnyExcept(BitConverter.DoubleToInt64Bits(weights[0]));
            int own = Segment.CountFor(weights.Length);
            table.AddRange(_points.Count, _points.Count + weights.Length, vary ? 1 : 0, weights.Length, threads, own);
            threads += own;
            _points.AddRange((ReadOnlySpan<double>)points.XOf(k));
            _points.AddRange(vary ? weights : weights[..1]);
        }

        return new([.. table], threads);
    }
}
