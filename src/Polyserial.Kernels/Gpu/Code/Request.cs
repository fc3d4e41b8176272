using ILGPU;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Gpu;

/// <summary>One evaluation or one search, as it stands in a device's memory.</summary>
internal readonly struct Request
{
    private readonly ArrayView<int> _plan;
    private readonly int _first,
        _stride;

    [MethodImpl(AggressiveInlining)]
    public Request(DeviceMemory memory, int index)
    {
        _plan = memory.Plan;
        _first = _plan[PlanField.FirstRequest] + index;
        _stride = _plan[PlanField.Requests];
        Index = index;
        Parameters = new(memory.Parameters, index, _stride);
    }

    public int Index { get; }

    public DeviceNumbers Parameters { get; }

    public int Size => Psi.Length(this[RequestField.Categories]);

    public DeviceNumbers Asked => Parameters.From(ParameterField.Psi);

    public DeviceNumbers Point => Asked.From(Psi.Length(_plan[PlanField.Levels]));

    public DeviceNumbers Step => Point.From(Psi.Length(_plan[PlanField.Levels]));

    public ref int this[int field] => ref _plan[_first + (field * _stride)];

    public ref int this[int category, int field] => ref this[FieldOf(category, field)];

    [MethodImpl(AggressiveInlining)]
    public static int FieldOf(int category, int field) => RequestField.Count + (category * CategoryField.Count) + field;

    /// <summary>Whether an evaluation that may be rough can be so.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool CanBeRough(double beta) => Math.Abs(beta) <= Ladder.SteepestRoughBeta;

    /// <summary>The last category whose threads start no later than this one; else the first.</summary>
    public int CategoryOf(int thread)
    {
        int found = 0;
        for (int k = 1, categories = this[RequestField.Categories]; k < categories; k++)
        {
            found = this[k, CategoryField.FirstThread] <= thread ? k : found;
        }

        return found;
    }

    public void SetCategory(int category, int x, int weights, int points, int firstThread)
    {
        this[category, CategoryField.X] = x;
        this[category, CategoryField.Weights] = weights;
        this[category, CategoryField.WeightStep] = 0;
        this[category, CategoryField.Points] = points;
        this[category, CategoryField.FirstThread] = firstThread;
        this[category, CategoryField.Threads] = Segment.CountFor(points);
    }

    /// <summary>Its place in the queue depends on the order of the threads, but its answer never does.</summary>
    public void Join(int queue)
    {
        int place = Atomic.Add(ref _plan[PlanField.Tails + queue], 1);
        _plan[Round.PlaceOf(_plan, queue, place)] = Index;
    }
}

/// <summary>The consecutive points of a category that one thread takes.</summary>
internal readonly record struct Segment(int First, int Length)
{
    // Writing and gathering a thread's sums costs as much as some twenty points.
    private const int MostPoints = 64;

    // A large category is one of few in its launch, and needs more threads to fill the device.
    private const int Large = 1 << 16;
    private const int MostPointsOfALargeCategory = 24;

    // With two categories this still fills the largest devices.
    private const int MostInACategory = 1 << 16;

    /// <summary>It depends on the count alone, so that the order of every sum does too.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int CountFor(int points) =>
        points <= Large
            ? Math.Max((points + MostPoints - 1) / MostPoints, 1)
            : Math.Min(points / MostPointsOfALargeCategory, MostInACategory);

    /// <summary>No sample of so many rows and levels has more, unless it is large.</summary>
    public static int MostFor(int rows, int levels) => (rows / MostPoints) + levels;

    [MethodImpl(AggressiveInlining)]
    public static Segment Of(int points, int segments, int index)
    {
        int length = (points + segments - 1) / segments;
        return new(index * length, Math.Min(length, points - (index * length)));
    }
}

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

    /// <summary>Each request has a thread for each segment of its points, and then one for each category's grid.</summary>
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
