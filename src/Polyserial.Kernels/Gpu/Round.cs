using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// Evaluations of samples on a device, which go up as one plan and come down together, in the order they were added.
/// </summary>
/// <param name="queue">The device.</param>
/// <param name="mostThreads">How many threads the partial sums have room for. One request may take more.</param>
internal sealed class Round(IDeviceQueue queue, int mostThreads)
{
    private readonly int[] _threads = new int[ThreadRange.Count];
    private int[] _plan = new int[1024];
    private double[] _parameters = new double[1024];
    private Totals _totals;

    public bool IsFull => _totals.Threads >= mostThreads;

    /// <summary>
    /// Adds an evaluation at ψ, whose σ the caller has at hand. Only <see cref="Solve"/> heeds the solver.
    /// </summary>
    public void Add(
        Residence sample,
        double alpha,
        ReadOnlySpan<double> psi,
        double sigma,
        Need need,
        bool mayBeRough,
        Solver solver
    )
    {
        bool isRough = mayBeRough && Math.Abs(psi[Psi.Beta]) <= Ladder.SteepestRoughBeta;
        int range = isRough ? ThreadRange.RoughData : ThreadRange.PreciseData,
            rung = Ladder.RungFor(isRough ? psi[Psi.Beta] / Ladder.RoughReach : psi[Psi.Beta]);
        int panels =
            alpha == 0 ? 0
            : rung == Ladder.PanelRung ? Stretch.PanelsPerCategory
            : 1;
        Span<int> row = Extend(ref _plan, PlanLength, RequestField.Count);
        for (int i = 0; i < ThreadRange.Count; i++)
        {
            row[RequestField.FirstThread + i] = _threads[i];
        }

        row[RequestField.FirstSum] = _totals.Sums;
        row[RequestField.FirstAnswer] = _totals.Answers;
        row[RequestField.FirstParameter] = _totals.Parameters;
        row[RequestField.DataRange] = range;
        row[RequestField.FirstCategory] = sample.FirstCategory;
        row[RequestField.Categories] = sample.Categories;
        row[RequestField.Rule] = DeviceGrids.StartOf(rung);
        row[RequestField.Nodes] = DeviceGrids.NodesOf(rung);
        row[RequestField.Need] = (int)need;
        row[RequestField.Panels] = panels;
        row[RequestField.Solver] = (int)solver;

        Span<double> parameters = Extend(ref _parameters, _totals.Parameters, ParameterField.Psi + psi.Length);
        parameters[ParameterField.Alpha] = alpha;
        parameters[ParameterField.PerSigma] = 1 / sigma;
        psi.CopyTo(parameters[ParameterField.Psi..]);

        _threads[range] += sample.Threads;
        _threads[range + ThreadRange.Grid] += panels * sample.Categories;
        _totals.Threads += sample.Threads + (panels * sample.Categories);
        _totals.Requests++;
        _totals.Parameters += parameters.Length;
        _totals.Sums += PartsOf(need) * Slot.Count(sample.Categories);
        _totals.Answers += SolutionField.Count(psi.Length, need);
        _totals.MostCategories = Math.Max(_totals.MostCategories, sample.Categories);
        _totals.MostParts = Math.Max(_totals.MostParts, PartsOf(need));
        _totals.NeedsFold |= sample.NeedsFold;
    }

    /// <summary>The data's sums and the integral, and with outer products those.</summary>
    public static int PartsOf(Need need) => need == Need.OuterProducts ? 3 : 2;

    /// <summary>Ends the round with each request's sums.</summary>
    public ReadOnlySpan<double> Sum()
    {
        Totals totals = Gather(solves: false);
        return queue.Download<double>(DeviceBuffer.Sums, totals.Sums);
    }

    /// <summary>Ends the round with each request's <see cref="SolutionField"/>.</summary>
    public ReadOnlySpan<double> Solve()
    {
        Totals totals = Gather(solves: true);
        queue.Launch(DeviceKernel.Solve, totals.Requests);
        return queue.Download<double>(DeviceBuffer.Answers, totals.Answers);
    }

    private int PlanLength => RoundField.Count + (_totals.Requests * RequestField.Count);

    private static Span<T> Extend<T>(ref T[] values, int used, int more)
    {
        if (values.Length < used + more)
        {
            Array.Resize(ref values, 2 * (used + more));
        }

        return values.AsSpan(used, more);
    }

    private Totals Gather(bool solves)
    {
        Totals totals = _totals;
        int planLength = PlanLength;
        _totals = default;
        for (int range = 0, column = 0; range < ThreadRange.Count; column += _threads[range++])
        {
            _plan[RoundField.FirstColumn + range] = column;
        }

        int rough = _plan[RoundField.FirstColumn + ThreadRange.PreciseData],
            onData = _threads[ThreadRange.RoughData] + _threads[ThreadRange.PreciseData];
        Array.Clear(_threads);

        // Whole warps, so that every row of partials starts on a memory transaction.
        _plan[RoundField.Width] = (totals.Threads + 31) & ~31;
        _plan[RoundField.Requests] = totals.Requests;
        long scratch = solves ? (long)DeviceKernels.SolveRows(totals.MostCategories) * totals.Requests : 0;
        queue.Reserve(
            DeviceBuffer.Partials,
            Uploads.Length(Math.Max((long)DeviceKernels.PartialRows * _plan[RoundField.Width], scratch))
        );
        queue.Reserve(DeviceBuffer.Sums, totals.Sums);
        queue.Reserve(DeviceBuffer.Answers, solves ? totals.Answers : 0);
        queue.Upload<int>(DeviceBuffer.Plan, _plan.AsSpan(0, planLength));
        queue.Upload<double>(DeviceBuffer.Parameters, _parameters.AsSpan(0, totals.Parameters));
        Launch(DeviceKernel.SumRough, rough);
        Launch(DeviceKernel.SumPrecise, totals.Threads - rough);
        Launch(DeviceKernel.Fold, totals.NeedsFold ? onData : 0);
        Launch(DeviceKernel.Gather, DeviceKernels.GatherThreads * totals.MostParts * totals.Requests);
        return totals;
    }

    private void Launch(DeviceKernel kernel, int threads)
    {
        if (threads > 0)
        {
            queue.Launch(kernel, threads);
        }
    }

    private struct Totals
    {
        public int Requests,
            Threads,
            Parameters,
            Sums,
            Answers,
            MostParts,
            MostCategories;
        public bool NeedsFold;
    }
}

/// <summary>Every rung's nodes and then its weights, as they stand at the start of a device's points.</summary>
internal static class DeviceGrids
{
    private static readonly Rule[] Rules = [.. Enumerable.Range(0, Ladder.PanelRung + 1).Select(Ladder.RuleOf)];
    private static readonly double[] All = [.. Rules.SelectMany(rule => (double[])[.. rule.Nodes, .. rule.Weights])];

    private static readonly int[] Starts =
    [
        .. Rules.Select((_, rung) => Rules.Take(rung).Sum(rule => 2 * rule.Nodes.Length)),
    ];

    public static ReadOnlySpan<double> Values => All;

    public static int StartOf(int rung) => Starts[rung];

    public static int NodesOf(int rung) => Rules[rung].Nodes.Length;
}
