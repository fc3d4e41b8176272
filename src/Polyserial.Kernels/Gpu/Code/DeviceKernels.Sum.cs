using ILGPU;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The GPU's kernels. No thread waits for another: each writes its own partial sums, and later kernels add those in a
/// fixed order. So an answer does not depend on its neighbours in the launch.
/// </summary>
internal static partial class DeviceKernels
{
    /// <summary>The sums of one category, then its outer products.</summary>
    public const int PartialRows = 2 * Slot.PerCategory;

    public static void SumRough(Index1D thread, DeviceMemory memory)
    {
        int queue = RequestQueue.Rough;
        if (Round.Waiting(memory.Plan, queue) < Round.Waiting(memory.Plan, RequestQueue.RoughAndLast))
        {
            queue = RequestQueue.RoughAndLast;
        }

        Sum<SingleLane, CardElementary>(thread, Round.Next(memory.Plan, queue), memory);
    }

    public static void SumPrecise(Index1D thread, DeviceMemory memory) =>
        Sum<ScalarLane, Elementary<ScalarLane>>(thread, Round.Next(memory.Plan, RequestQueue.Precise), memory);

    /// <summary>
    /// Neighbouring threads take the same part of neighbouring requests: a segment of points, or a category's grid.
    /// </summary>
    private static void Sum<T, TElementary>(int thread, Round round, DeviceMemory memory)
        where T : unmanaged, IScalarLane<T>
        where TElementary : struct, IElementary<T>
    {
        ArrayView<int> plan = memory.Plan;
        if (thread == 0)
        {
            round.Record(plan);
        }

        int width = round.Count * Round.ThreadsEach(plan);
        if (thread >= width)
        {
            return;
        }

        int part = thread / round.Count;
        Request request = round.RequestAt(memory, thread - (part * round.Count));
        bool onGrid = part >= plan[PlanField.DataThreads];
        int k = onGrid ? part - plan[PlanField.DataThreads] : request.CategoryOf(part),
            categories = request[RequestField.Categories];
        double alpha = request.Parameters[ParameterField.Alpha];
        if (k >= categories || (onGrid ? alpha == 0 : SegmentOf(request, k, part) < 0))
        {
            return;
        }

        Category category = Load(request.Asked, k, categories);
        int need = request[RequestField.Need];
        var sums = new PointSums<T, TElementary>(category, onGrid ? 1 + alpha : alpha, onGrid, need);
        int rung = onGrid ? RungFor(memory, category.Beta * (T.IsSingle ? 1 / Ladder.RoughReach : 1)) : 0;
        int panels = rung == plan[PlanField.Rungs] - 1 ? Stretch.PanelsPerCategory : 1;
        for (int panel = 0; panel < panels; panel++)
        {
            double spread = request.Parameters[ParameterField.Spread];
            Walk walk = onGrid
                ? GridWalk(memory, rung, panels == 1 ? Stretch.Whole(spread) : Stretch.Panel(category, panel, spread))
                : DataWalk(memory, request, k, SegmentOf(request, k, part));
            AddPoints(memory, walk, ref sums);
        }

        sums.Emit(memory.Partials.Cast<T>(), thread, width);
    }

    private static void AddPoints<T, TElementary>(DeviceMemory memory, Walk walk, ref PointSums<T, TElementary> sums)
        where T : unmanaged, IScalarLane<T>
        where TElementary : struct, IElementary<T>
    {
        T unit = T.Of(walk.Unit);
        double shift = walk.Center - (walk.Origin * walk.Scale);
        for (int i = 0, weights = walk.Weights; i < walk.Length; i++, weights += walk.WeightStep)
        {
            int point = i;
            T weight = unit;
            if (walk.HasCodes > 0)
            {
                int code = memory.Codes[weights];
                if (code == 0)
                {
                    break;
                }

                point = code & (TimesUnit - 1);
                weight *= T.OfWhole(code >> TimesShift);
            }
            else if (walk.WeightStep > 0)
            {
                weight *= T.Of(memory.Points[weights]);
            }

            // Double precision is dear, and a rough z can spare the digits that one fused step loses.
            double x = memory.Points[walk.X + point],
                z = T.IsSingle ? (x * walk.Scale) + shift : ((x - walk.Origin) * walk.Scale) + walk.Center;
            sums.Add(T.Of(z), weight);
        }
    }

    /// <summary>Which of a category's segments is this part of the request; −1 where none is.</summary>
    private static int SegmentOf(Request request, int k, int part)
    {
        int segment = part - request[k, CategoryField.FirstThread];
        return segment < request[k, CategoryField.Threads] ? Math.Max(segment, -1) : -1;
    }

    private static Walk DataWalk(DeviceMemory memory, Request request, int k, int index)
    {
        ArrayView<int> plan = memory.Plan;
        var segment = Segment.Of(request[k, CategoryField.Points], request[k, CategoryField.Threads], index);
        int hasCodes = plan[PlanField.ParentRows],
            weights = request[k, CategoryField.Weights],
            step = hasCodes > 0 ? plan[PlanField.Samples] : request[k, CategoryField.WeightStep];
        return new(
            request[k, CategoryField.X] + segment.First,
            segment.Length,
            weights + (segment.First * step),
            step,
            hasCodes,
            hasCodes > 0 ? memory.Points[plan[PlanField.FirstPoint]]
                : step > 0 ? 1
                : memory.Points[weights],
            request.Asked[Psi.Mu],
            request.Parameters[ParameterField.PerSigma],
            0
        );
    }

    /// <summary>A rule's weights are for an axis that is not yet stretched. A panel may be empty.</summary>
    private static Walk GridWalk(DeviceMemory memory, int rung, Stretch stretch)
    {
        int rule = (int)memory.Points[(rung * RungField.Count) + RungField.Rule],
            nodes = (int)memory.Points[(rung * RungField.Count) + RungField.Nodes];
        return new(
            X: rule,
            Length: stretch.Scale > 0 ? nodes : 0,
            Weights: rule + nodes,
            WeightStep: 1,
            HasCodes: 0,
            Unit: stretch.Scale,
            Origin: 0,
            stretch.Scale,
            stretch.Center
        );
    }

    private static int RungFor(DeviceMemory memory, double beta)
    {
        int rung = 0,
            last = memory.Plan[PlanField.Rungs] - 1;
        while (rung < last && Math.Abs(beta) > memory.Points[(rung * RungField.Count) + RungField.Steepest])
        {
            rung++;
        }

        return rung;
    }

    private static Category Load(DeviceNumbers psi, int k, int categories) =>
        new(
            psi[Psi.Beta],
            psi[Category.LoIndex(k)],
            psi[Category.HiIndex(k, categories)],
            Category.SideOf(k, categories)
        );

    /// <summary>
    /// The points of one thread, which stand at z = Center + (x − Origin)·Scale. Each weighs Unit, times its own weight
    /// where there is a step between the weights. Where HasCodes is above 0, codes say which points were drawn how
    /// often.
    /// </summary>
    private readonly record struct Walk(
        int X,
        int Length,
        int Weights,
        int WeightStep,
        int HasCodes,
        double Unit,
        double Origin,
        double Scale,
        double Center
    );
}
