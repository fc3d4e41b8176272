using ILGPU;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The requests that are evaluated together. The device takes them from a queue, so the host need not know how many
/// there are. The summing kernel records the round, and the last kernel removes it from its queue; so neither writes
/// what its other threads read.
/// </summary>
internal readonly record struct Round(int Queue, int First, int Count)
{
    public static Round Next(ArrayView<int> plan, int queue) =>
        new(queue, plan[PlanField.Heads + queue], Math.Min(Waiting(plan, queue), plan[PlanField.Capacity]));

    public static int Waiting(ArrayView<int> plan, int queue) =>
        plan[PlanField.Tails + queue] - plan[PlanField.Heads + queue];

    public static Round Recorded(ArrayView<int> plan) =>
        new(plan[PlanField.RoundQueue], plan[PlanField.RoundFirst], plan[PlanField.RoundCount]);

    /// <summary>
    /// Each request has a thread for each segment of its points, and then one for each category's grid.
    /// </summary>
    public static int ThreadsEach(ArrayView<int> plan) => plan[PlanField.DataThreads] + plan[PlanField.Levels];

    /// <summary>A queue is a ring.</summary>
    public static int PlaceOf(ArrayView<int> plan, int queue, int place)
    {
        int length = plan[PlanField.QueueLength];
        return plan[PlanField.FirstQueue] + (queue * length) + (place & (length - 1));
    }

    public Request RequestAt(DeviceMemory memory, int slot) =>
        new(memory, memory.Plan[PlaceOf(memory.Plan, Queue, First + slot)]);

    public void Record(ArrayView<int> plan)
    {
        plan[PlanField.RoundQueue] = Queue;
        plan[PlanField.RoundFirst] = First;
        plan[PlanField.RoundCount] = Count;
    }

    public void Remove(ArrayView<int> plan) => plan[PlanField.Heads + Queue] = First + Count;
}
