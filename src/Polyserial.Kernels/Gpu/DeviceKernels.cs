using System.Runtime.CompilerServices;
using ILGPU;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;
using Polyserial.Kernels.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Doubles = ILGPU.ArrayView<double>;
using Integers = ILGPU.ArrayView<int>;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The GPU's kernels. Threads never talk to each other: each writes its own partial sums, and later kernels add those
/// in a fixed order. So there are no barriers or atomics, and an answer does not depend on its neighbours in the
/// launch.
/// </summary>
internal static class DeviceKernels
{
    /// <summary>A category with more threads than this is folded onto its first so many before gathering.</summary>
    public const int FoldWidth = 64;

    /// <summary>The sums of one category, then its outer products.</summary>
    public const int PartialRows = 2 * Slot.PerCategory;

#pragma warning disable IDE0060 // All kernels take all buffers, so that one launcher serves them.
    /// <summary>A category's T threads take every T-th point each, so neighbours read neighbouring doubles.</summary>
    public static void SumPoints(
        Index1D thread,
        Doubles points,
        Integers categories,
        Integers plan,
        Doubles parameters,
        Doubles partials,
        Doubles sums
    )
    {
        int request = Find(plan, RequestField.FirstDataThread, thread);
        int local = thread - plan[request + RequestField.FirstDataThread];
        int k = CategoryOf(categories, plan, request, local);
        int row = plan[request + RequestField.FirstCategory] + (k * CategoryField.Count);
        int at = plan[request + RequestField.Parameters],
            need = plan[request + RequestField.Need];
        int x = categories[row + CategoryField.X],
            weights = categories[row + CategoryField.Weights];
        int count = categories[row + CategoryField.Points],
            stride = categories[row + CategoryField.Threads];
        int weightStep = categories[row + CategoryField.WeightStep];
        Category category = Load(parameters, at, k, plan[request + RequestField.Categories]);
        double alpha = parameters[at + ParameterField.Alpha],
            perSigma = parameters[at + ParameterField.PerSigma];
        double mu = parameters[at + ParameterField.Psi + Psi.Mu],
            value = 0;
        CategorySums<ScalarLane> moments = default,
            outerProducts = default;
        for (int i = local - categories[row + CategoryField.FirstThread]; i < count; i += stride)
        {
            ScalarLane z = Cell<ScalarLane>.Bounded(new((points[x + i] - mu) * perSigma));
            Cell<ScalarLane> cell = category.CellAt(z);
            double log2 = Cell<ScalarLane>.Log2Density(cell.Mass, cell.Log2Factor).Value,
                weight = points[weights + (i * weightStep)];
            Power<ScalarLane> power = Elementary<ScalarLane>.Exp2WithExcess(new(alpha * log2));
            value += weight * (alpha > 0 ? power.MinusOne.Value : log2);
            ScalarLane e = new ScalarLane(weight) * power.Value;
            if (need >= (int)Need.Derivatives)
            {
                moments.Add(e, z, cell.A, cell.B);
            }

            if (need == (int)Need.OuterProducts)
            {
                outerProducts.Add(e * power.Value, z, cell.A, cell.B);
            }
        }

        int width = plan[LaunchField.AllThreads];
        partials[thread] = alpha > 0 ? value / alpha : value * Constants.Ln2;
        moments.Emit(
            new PartialSink(partials, thread, width),
            new(category.Beta),
            new(category.Lo),
            new(category.Hi),
            new(alpha),
            new(1)
        );
        if (need == (int)Need.OuterProducts)
        {
            var sink = new PartialSink(partials, (Slot.PerCategory * width) + thread, width);
            sink.Add(Slot.Value, default);
            outerProducts.Emit(sink, new(category.Beta), new(category.Lo), new(category.Hi), new(1), default);
        }
    }

    /// <summary>A thread takes one category's Hermite rule, or one of its panels.</summary>
    public static void SumGrid(
        Index1D thread,
        Doubles points,
        Integers categories,
        Integers plan,
        Doubles parameters,
        Doubles partials,
        Doubles sums
    )
    {
        int request = Find(plan, RequestField.FirstGridThread, thread);
        int local = thread - plan[request + RequestField.FirstGridThread],
            panels = plan[request + RequestField.Panels];
        int at = plan[request + RequestField.Parameters];
        Category category = Load(parameters, at, local / panels, plan[request + RequestField.Categories]);
        double kappa = 1 + parameters[at + ParameterField.Alpha],
            spread = parameters[at + ParameterField.Spread],
            value = 0;
        Stretch stretch = panels == 1 ? Stretch.Whole(spread) : Stretch.Panel(category, local % panels, spread);
        int rule = plan[request + RequestField.Rule],
            nodes = plan[request + RequestField.Nodes];
        CategorySums<ScalarLane> moments = default;
        for (int i = stretch.Scale > 0 ? 0 : nodes; i < nodes; i++)
        {
            var z = new ScalarLane(stretch.Center + (stretch.Scale * points[rule + i]));
            Cell<ScalarLane> cell = category.CellAt(z);
            ScalarLane power = Elementary<ScalarLane>.Exp2(
                new ScalarLane(kappa) * Cell<ScalarLane>.Log2Density(cell.Mass, cell.Log2Factor)
            );
            ScalarLane e = new ScalarLane(stretch.Scale * points[rule + nodes + i]) * power;
            value += e.Value;
            moments.Add(e, z, cell.A, cell.B);
        }

        var sink = new PartialSink(partials, plan[LaunchField.DataThreads] + thread, plan[LaunchField.AllThreads]);
        sink.Add(Slot.Value, new(value));
        moments.Emit(sink, new(category.Beta), new(category.Lo), new(category.Hi), new(kappa), new(1));
    }

    /// <summary>
    /// Adds a large category's partials onto its first <see cref="FoldWidth"/> columns, a thread a column and row.
    /// </summary>
    public static void Fold(
        Index1D thread,
        Doubles points,
        Integers categories,
        Integers plan,
        Doubles parameters,
        Doubles partials,
        Doubles sums
    )
    {
        int request = Find(plan, RequestField.FirstDataThread, thread);
        int local = thread - plan[request + RequestField.FirstDataThread];
        int row =
            plan[request + RequestField.FirstCategory]
            + (CategoryOf(categories, plan, request, local) * CategoryField.Count);
        int own = local - categories[row + CategoryField.FirstThread],
            groups = categories[row + CategoryField.Threads] / FoldWidth;
        int rows =
            groups < 2 ? 0
            : plan[request + RequestField.Need] == (int)Need.OuterProducts ? PartialRows
            : Slot.PerCategory;
        for (int slot = own / FoldWidth; slot < rows; slot += groups)
        {
            int first = (slot * plan[LaunchField.AllThreads]) + thread - own + (own % FoldWidth);
            partials[first] = AddUp(partials, first, groups, FoldWidth);
        }
    }

    /// <summary>A thread adds up one entry of one request's answer, category by category.</summary>
    public static void Gather(
        Index1D thread,
        Doubles points,
        Integers categories,
        Integers plan,
        Doubles parameters,
        Doubles partials,
        Doubles sums
    )
    {
        int request = Find(plan, RequestField.FirstSum, thread);
        int count = plan[request + RequestField.Categories],
            slots = Slot.Count(count),
            panels = plan[request + RequestField.Panels];
        int local = thread - plan[request + RequestField.FirstSum],
            part = local / slots,
            slot = local % slots;

        // Cut j is the upper cut of category j − 1 and the lower cut of category j.
        int cut = (slot - Slot.Head) / Slot.Block;
        int from = slot < Slot.Head ? 0 : Math.Max(cut - 1, 0),
            to = slot < Slot.Head ? count : Math.Min(cut + 1, count);
        double total = 0;
        for (int k = from; k < to; k++)
        {
            int own = slot < Slot.Head ? slot : slot - (Slot.Block * k);
            int row = plan[request + RequestField.FirstCategory] + (k * CategoryField.Count);
            int first =
                part == 1
                    ? plan[LaunchField.DataThreads] + plan[request + RequestField.FirstGridThread] + (k * panels)
                    : plan[request + RequestField.FirstDataThread] + categories[row + CategoryField.FirstThread];
            int columns =
                own >= Slot.PerCategory ? 0
                : part == 1 ? panels
                : Math.Min(categories[row + CategoryField.Threads], FoldWidth);
            total += AddUp(
                partials,
                ((own + (part == 2 ? Slot.PerCategory : 0)) * plan[LaunchField.AllThreads]) + first,
                columns,
                1
            );
        }

        sums[thread] = total;
    }
#pragma warning restore IDE0060

    /// <summary>The start in the plan of the last request whose field is at most the thread.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Find(Integers plan, int field, int thread)
    {
        int low = 0,
            high = plan[LaunchField.Requests];
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            bool reached = plan[LaunchField.Count + (middle * RequestField.Count) + field] <= thread;
            low = reached ? middle : low;
            high = reached ? high : middle;
        }

        return LaunchField.Count + (low * RequestField.Count);
    }

    [MethodImpl(AggressiveInlining)]
    private static int CategoryOf(Integers categories, Integers plan, int request, int local)
    {
        int first = plan[request + RequestField.FirstCategory] + CategoryField.FirstThread,
            found = 0;
        for (int k = 1; k < plan[request + RequestField.Categories]; k++)
        {
            found = categories[first + (k * CategoryField.Count)] <= local ? k : found;
        }

        return found;
    }

    [MethodImpl(AggressiveInlining)]
    private static Category Load(Doubles parameters, int at, int k, int categories) =>
        new(
            parameters[at + ParameterField.Psi + Psi.Beta],
            parameters[at + ParameterField.Psi + Category.LoIndex(k)],
            parameters[at + ParameterField.Psi + Category.HiIndex(k, categories)],
            Category.SideOf(k, categories)
        );

    [MethodImpl(AggressiveInlining)]
    private static double AddUp(Doubles partials, int first, int count, int stride)
    {
        double total = 0;
        for (int i = 0; i < count; i++)
        {
            total += partials[first + (i * stride)];
        }

        return total;
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct PartialSink(Doubles partials, int first, int width) : ISumSink<ScalarLane>
    {
        [MethodImpl(AggressiveInlining)]
        public void Add(int slot, ScalarLane value) => partials[first + (slot * width)] = value.Value;
    }
}
