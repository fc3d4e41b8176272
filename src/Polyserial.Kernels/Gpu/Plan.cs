using System.Numerics;

namespace Polyserial.Kernels.Gpu;

/// <summary>The shape of a set of requests on a device, and the launches of their rounds.</summary>
/// <param name="Requests">How many there are.</param>
/// <param name="Levels">The most levels of any sample.</param>
/// <param name="DataThreads">The most segments of any sample.</param>
/// <param name="Tables">The integers between the header and the requests.</param>
/// <param name="Capacity">The most requests in one round.</param>
internal readonly record struct Plan(int Requests, int Levels, int DataThreads, int Tables, int Capacity)
{
    public int ThreadsEach => DataThreads + Levels;

    public int Length => FirstQueue + (RequestQueue.Count * QueueLength);

    private int FirstRequest => PlanField.Count + Tables;

    private int FirstQueue => FirstRequest + (Request.FieldOf(Levels, 0) * Requests);

    /// <summary>A round's requests may join a queue again while they are still read from it.</summary>
    private int QueueLength => (int)BitOperations.RoundUpToPowerOf2(2 * (uint)Requests);

    /// <summary>Where a field of a request stands in the plan.</summary>
    public int PlaceOf(int request, int field) => FirstRequest + (field * Requests) + request;

    /// <summary>Makes room for rounds, and stages so much of the plan, with a header and empty queues.</summary>
    public Span<int> Stage(IDeviceQueue queue, int length)
    {
        queue.Reserve(DeviceBuffer.Plan, Length);
        queue.Reserve(DeviceBuffer.Partials, Uploads.Length((long)DeviceKernels.PartialRows * ThreadsEach * Capacity));
        Span<int> plan = queue.Stage<int>(DeviceBuffer.Plan, length);
        plan[..PlanField.Count].Clear();
        plan[PlanField.Requests] = Requests;
        plan[PlanField.Capacity] = Capacity;
        plan[PlanField.Levels] = Levels;
        plan[PlanField.DataThreads] = DataThreads;
        plan[PlanField.FirstRequest] = FirstRequest;
        plan[PlanField.FirstQueue] = FirstQueue;
        plan[PlanField.QueueLength] = QueueLength;
        plan[PlanField.Rungs] = DeviceGrids.Rungs;
        plan[PlanField.FirstPoint] = DeviceGrids.Values.Length;
        return plan;
    }

    /// <summary>Adds a request to a queue of a plan that is staged whole.</summary>
    public void Enqueue(Span<int> plan, int queue, int request) =>
        plan[FirstQueue + (queue * QueueLength) + plan[PlanField.Tails + queue]++] = request;

    /// <summary>
    /// Launches a round for at most so many requests, which <paramref name="last"/> then takes further.
    /// </summary>
    public void LaunchRound(IDeviceQueue queue, DeviceKernel sum, DeviceKernel last, int most)
    {
        most = Math.Min(most, Capacity);
        queue.Launch(sum, most * ThreadsEach);
        if (DataThreads > DeviceKernels.FoldWidth)
        {
            queue.Launch(DeviceKernel.Fold, most * DataThreads);
        }

        queue.Launch(last, most);
    }
}
