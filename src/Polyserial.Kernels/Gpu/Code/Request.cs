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
