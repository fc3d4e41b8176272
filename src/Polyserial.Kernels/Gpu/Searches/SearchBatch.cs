using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Gpu;

/// <summary>A stream on a device, and what all of its searches share.</summary>
/// <param name="Queue">The stream.</param>
/// <param name="MostThreads">How many threads the partial sums have room for. One search may take more.</param>
/// <param name="MayEndRough">Whether a search may finish in single precision.</param>
internal sealed record SearchDevice(IDeviceQueue Queue, int MostThreads, bool MayEndRough);

/// <summary>
/// Thousands of Newton searches, which a device starts, steps and finishes by itself. The host launches rounds, looks
/// now and then whether any search is left, and reads the solutions.
/// </summary>
internal abstract class SearchBatch(SearchDevice device)
{
    /// <summary>A solution's covariance grows with their square, and one thread computes it.</summary>
    public const int MostLevels = 32;

    // Rounds that find no request cost two launches each, and a look at the queues costs a copy and a wait.
    private const int LaterRoughRounds = 4;
    private const int LastRounds = 2;

    private readonly List<double> _alphas = [];
    private readonly List<(int Sample, Solver Solver, int Start)> _searches = [];

    protected IDeviceQueue Queue => device.Queue;

    /// <summary>The tables that follow the plan's header.</summary>
    protected List<int> Tables { get; } = [];

    protected int Samples { get; set; }

    protected int Levels { get; set; }

    protected int DataThreads { get; set; }

    /// <summary>The rounds after which most searches are ready for their last evaluation.</summary>
    protected abstract int FirstRoughRounds { get; }

    /// <summary>Makes the samples and runs their searches. The solutions are valid until the next download.</summary>
    /// <exception cref="DeviceException">The device failed.</exception>
    public Solutions Run(CancellationToken cancellation)
    {
        Plan plan = Upload();
        Start(plan.Requests);
        Search(plan, cancellation);
        int each = SolutionField.Count(Psi.Length(Levels));
        return new(Queue.Download<double>(DeviceBuffer.Answers, plan.Requests * each), each);
    }

    protected void Clear()
    {
        _alphas.Clear();
        _searches.Clear();
        Tables.Clear();
        Samples = 0;
    }

    /// <summary>Adds a search on the last sample.</summary>
    protected void Add(double alpha, Solver solver, int start)
    {
        _alphas.Add(alpha);
        _searches.Add((Samples - 1, solver, start));
    }

    /// <summary>The room that the making of the samples needs among the sums.</summary>
    protected abstract long SurveyLength();

    protected virtual void CompleteHeader(Span<int> header) { }

    /// <summary>
    /// Launches the kernels that make the samples, and have so many searches ask their first question.
    /// </summary>
    protected abstract void Start(int searches);

    private Plan Upload()
    {
        int count = _searches.Count,
            size = Psi.Length(Levels),
            scratch = StepScratch.Length(Levels);
        long each = ((DataThreads + (long)Levels) * DeviceKernels.PartialRows) + scratch;
        int capacity = (int)Math.Clamp((long)device.MostThreads * DeviceKernels.PartialRows / each, 1, count);
        var plan = new Plan(count, Levels, DataThreads, Tables.Count, capacity);
        Queue.Reserve(DeviceBuffer.Parameters, (ParameterField.Psi + (3 * size)) * count);
        Queue.Reserve(DeviceBuffer.Sums, Uploads.Length(Math.Max(SurveyLength(), (long)scratch * capacity)));
        Queue.Reserve(DeviceBuffer.Answers, SolutionField.Count(size) * count);
        Span<int> fields = plan.Stage(Queue, plan.PlaceOf(0, RequestField.Need));
        fields[PlanField.Samples] = Samples;
        fields[PlanField.MayEndRough] = device.MayEndRough ? 1 : 0;
        CompleteHeader(fields);
        Tables.CopyTo(fields[PlanField.Count..]);
        Span<int> samples = fields[plan.PlaceOf(0, RequestField.Sample)..],
            solvers = fields[plan.PlaceOf(0, RequestField.Solver)..],
            starts = fields[plan.PlaceOf(0, RequestField.Start)..];
        for (int i = 0; i < count; i++)
        {
            (samples[i], Solver solver, starts[i]) = _searches[i];
            solvers[i] = (int)solver;
        }

        Queue.Send(DeviceBuffer.Plan, fields.Length);
        Queue.Upload<double>(DeviceBuffer.Parameters, CollectionsMarshal.AsSpan(_alphas));
        return plan;
    }

    /// <summary>
    /// After the first rounds, the last evaluations wait for the slow searches, and are made together.
    /// </summary>
    private void Search(Plan plan, CancellationToken cancellation)
    {
        void Launch(DeviceKernel sum, int rounds, int most)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int round = 0; round < rounds; round++)
            {
                plan.LaunchRound(Queue, sum, DeviceKernel.Step, most);
            }
        }

        Launch(DeviceKernel.SumRough, FirstRoughRounds, plan.Requests);
        Launch(device.MayEndRough ? DeviceKernel.SumRough : DeviceKernel.SumPrecise, LastRounds, plan.Requests);
        for (Progress now = Look(plan, leastTaken: 0); now.Rough + now.Precise > 0; now = Look(plan, now.Taken + 1))
        {
            if (now.Rough > 0)
            {
                Launch(DeviceKernel.SumRough, LaterRoughRounds, now.Rough);
            }
            else
            {
                Launch(DeviceKernel.SumPrecise, LastRounds, now.Precise);
            }
        }
    }

    /// <summary>
    /// Waits for the rounds so far. A device that counts wrongly must not keep the host here for ever.
    /// </summary>
    private Progress Look(Plan plan, int leastTaken)
    {
        ReadOnlySpan<int> counts = Queue.Download<int>(DeviceBuffer.Plan, PlanField.Tails + RequestQueue.Count);
        int taken = 0,
            added = 0;
        for (int queue = 0; queue < RequestQueue.Count; queue++)
        {
            taken += counts[PlanField.Heads + queue];
            added += counts[PlanField.Tails + queue];
        }

        int precise = counts[PlanField.Tails + RequestQueue.Precise] - counts[PlanField.Heads + RequestQueue.Precise],
            rough = added - taken - precise;
        bool isPossible = Math.Min(rough, precise) >= 0 && added / DeviceKernels.MostEvaluations <= plan.Requests;
        return isPossible && taken >= leastTaken
            ? new(taken, rough, precise)
            : throw new DeviceException("The GPU lost count of a batch's fits, so its results cannot be trusted.");
    }

    /// <summary>The evaluations that were made, and the searches that wait for one of each kind.</summary>
    private readonly record struct Progress(int Taken, int Rough, int Precise);
}
