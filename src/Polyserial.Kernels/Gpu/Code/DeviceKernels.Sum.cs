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

    public static void SumRough(Index1D thread, DeviceMemory memory) =>
        Sum<SingleLane>(thread, ThreadRange.RoughData, memory);

    public static void SumPrecise(Index1D thread, DeviceMemory memory) =>
        Sum<ScalarLane>(thread, ThreadRange.PreciseData, memory);

    /// <summary>
    /// A category's T data threads take every T-th point each, so that neighbours read neighbouring doubles. A grid
    /// thread takes one category's Hermite rule, or one of its panels.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void Sum<T>(int thread, int dataRange, DeviceMemory memory)
        where T : unmanaged, IScalarLane<T>
    {
        ArrayView<int> plan = memory.Plan;
        int column = plan[RoundField.FirstColumn + dataRange] + thread;
        bool onGrid = column >= plan[RoundField.FirstColumn + dataRange + ThreadRange.Grid];
        int range = onGrid ? dataRange + ThreadRange.Grid : dataRange;
        int inRange = column - plan[RoundField.FirstColumn + range];
        int request = Find(plan, RequestField.FirstThread + range, inRange);
        int local = inRange - plan[request + RequestField.FirstThread + range];
        int k = onGrid ? local / plan[request + RequestField.Panels] : CategoryOf(memory, request, local);
        var parameters = new DeviceNumbers(memory.Parameters, plan[request + RequestField.FirstParameter], 1);
        Category category = Load(parameters.From(ParameterField.Psi), k, plan[request + RequestField.Categories]);
        double alpha = parameters[ParameterField.Alpha],
            kappa = onGrid ? 1 + alpha : alpha;
        Walk walk = onGrid
            ? GridWalk(plan, request, local, category, kappa)
            : DataWalk(memory, request, local, k, parameters);
        int need = plan[request + RequestField.Need];
        bool sumsOuterProducts = !onGrid && need == (int)Need.OuterProducts;

        T beta = T.Of(category.Beta),
            lo = T.Of(category.Lo),
            hi = T.Of(category.Hi);
        T side = T.Of(category.Side),
            middle = T.Of(category.Middle),
            halfWidth = T.Of(category.HalfWidth);
        T exponent = T.Of(kappa),
            value = T.Of(0);
        bool sumsPowers = kappa > 0;
        double shift = -walk.Origin * walk.Scale;
        CategorySums<T> moments = default,
            outerProducts = default;
        for (int i = walk.First; i < walk.End; i += walk.Stride)
        {
            // Double precision is dear, and a rough z can spare the digits that one fused step loses.
            double x = memory.Points[walk.X + i];
            T z = Cell<T>.Bounded(T.Of(T.IsSingle ? (x * walk.Scale) + shift : (x - walk.Origin) * walk.Scale));
            T weight = T.Of(memory.Points[walk.Weights + (i * walk.WeightStep)]);
            T reach = OuterReach(T.NegMulAdd(beta, z, lo), side);
            Cell<T> cell = Cell<T>.Inner(z, beta, T.MulAdd(side, reach, middle), halfWidth + reach);
            T log2 = Cell<T>.Log2Density(cell.Mass, cell.Log2Factor);
            Power<T> power = Elementary<T>.Exp2WithExcess(exponent * log2);
            value = T.MulAdd(
                weight,
                onGrid ? power.Value
                    : sumsPowers ? power.MinusOne
                    : log2,
                value
            );
            T e = weight * power.Value;
            if (need != (int)Need.Value)
            {
                moments.Add(e, z, cell.A, cell.B);
            }

            if (sumsOuterProducts)
            {
                outerProducts.Add(e * power.Value, z, cell.A, cell.B);
            }
        }

        // A rule's weights are for an axis that is not yet stretched.
        var partials = new DeviceNumbers(memory.Partials, column, plan[RoundField.Width]);
        T weightScale = T.Of(onGrid ? walk.Scale : 1);
        partials[Slot.Value] =
            value.AsDouble
            * (
                onGrid ? walk.Scale
                : sumsPowers ? 1 / alpha
                : Constants.Ln2
            );
        moments.Emit(new PartialSink<T>(partials, weightScale), beta, lo, hi, exponent, T.Of(1));
        if (sumsOuterProducts)
        {
            partials[Slot.PerCategory + Slot.Value] = 0;
            outerProducts.Emit(
                new PartialSink<T>(partials.From(Slot.PerCategory), T.Of(1)),
                beta,
                lo,
                hi,
                T.Of(1),
                T.Of(0)
            );
        }
    }

    /// <summary>
    /// Half the width of an inner category that stands in for an outer one, and 0 for an inner one. A warp that held
    /// both kinds would run both formulas. The far cut lies so far beyond the point that its tail is flushed to 0.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static T OuterReach<T>(T edge, T side)
        where T : unmanaged, IScalarLane<T> =>
        T.Max(T.Of(0) - (side * edge), T.Of(0)) + (T.Abs(side) * T.Of(T.IsSingle ? 4 : 8));

    [MethodImpl(AggressiveInlining)]
    private static Walk DataWalk(DeviceMemory memory, int request, int local, int k, DeviceNumbers parameters)
    {
        ArrayView<int> table = memory.Categories;
        int row = CategoryRow(memory, request, k);
        return new(
            table[row + CategoryField.X],
            table[row + CategoryField.Weights],
            table[row + CategoryField.WeightStep],
            local - table[row + CategoryField.FirstThread],
            table[row + CategoryField.Points],
            table[row + CategoryField.Threads],
            parameters[ParameterField.Psi + Psi.Mu],
            parameters[ParameterField.PerSigma]
        );
    }

    [MethodImpl(AggressiveInlining)]
    private static Walk GridWalk(ArrayView<int> plan, int request, int local, Category category, double kappa)
    {
        int panels = plan[request + RequestField.Panels],
            rule = plan[request + RequestField.Rule],
            nodes = plan[request + RequestField.Nodes];
        double spread = 1 / Math.Sqrt(kappa);
        Stretch stretch = panels == 1 ? Stretch.Whole(spread) : Stretch.Panel(category, local % panels, spread);
        return stretch.Scale > 0
            ? new(rule, rule + nodes, 1, 0, nodes, 1, -stretch.Center / stretch.Scale, stretch.Scale)
            : new(rule, rule, 1, 0, 0, 1, 0, 0);
    }

    [MethodImpl(AggressiveInlining)]
    private static Category Load(DeviceNumbers psi, int k, int categories) =>
        new(
            psi[Psi.Beta],
            psi[Category.LoIndex(k)],
            psi[Category.HiIndex(k, categories)],
            Category.SideOf(k, categories)
        );

    /// <summary>The points of one thread, which stand at z = (x − Origin)·Scale.</summary>
    private readonly record struct Walk(
        int X,
        int Weights,
        int WeightStep,
        int First,
        int End,
        int Stride,
        double Origin,
        double Scale
    );

    private readonly struct PartialSink<T>(DeviceNumbers partials, T scale) : ISumSink<T>
        where T : unmanaged, IScalarLane<T>
    {
        [MethodImpl(AggressiveInlining)]
        public void Add(int slot, T value) => partials[slot] = (value * scale).AsDouble;
    }
}
