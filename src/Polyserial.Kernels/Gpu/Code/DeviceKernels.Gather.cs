using ILGPU;

namespace Polyserial.Kernels.Gpu;

internal static partial class DeviceKernels
{
    /// <summary>A category with more threads than this is folded onto its first so many before gathering.</summary>
    public const int FoldWidth = 64;

    /// <summary>The threads that gather one part of a request's sums.</summary>
    public const int GatherThreads = Slot.Head + Slot.Block;

    /// <summary>
    /// Adds a large category's partials onto its first <see cref="FoldWidth"/> columns, a thread a column and row.
    /// </summary>
    public static void Fold(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int rough = plan[RoundField.FirstColumn + ThreadRange.RoughData + ThreadRange.Grid];
        int range = thread < rough ? ThreadRange.RoughData : ThreadRange.PreciseData;
        int inRange = thread < rough ? thread : thread - rough;
        int request = Find(plan, RequestField.FirstThread + range, inRange);
        int local = inRange - plan[request + RequestField.FirstThread + range];
        int row = CategoryRow(memory, request, CategoryOf(memory, request, local));
        int own = local - memory.Categories[row + CategoryField.FirstThread],
            groups = memory.Categories[row + CategoryField.Threads] / FoldWidth;
        int column = plan[RoundField.FirstColumn + range] + inRange - own + (own % FoldWidth);
        int rows =
            groups < 2 ? 0
            : plan[request + RequestField.Need] == (int)Need.OuterProducts ? PartialRows
            : Slot.PerCategory;
        for (int slot = own / FoldWidth; slot < rows; slot += groups)
        {
            var partials = new DeviceNumbers(memory.Partials, (slot * plan[RoundField.Width]) + column, FoldWidth);
            partials[0] = AddUp(partials, groups);
        }
    }

    /// <summary>
    /// A thread takes one part of one request's sums: the data's, the integral or the outer products. Of that it adds
    /// up one slot of the head, or one slot of every cut's block.
    /// </summary>
    public static void Gather(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int task = thread / GatherThreads,
            own = thread - (task * GatherThreads);
        int part = task / plan[RoundField.Requests],
            request = RequestRow(task - (part * plan[RoundField.Requests]));
        if (part == 2 && plan[request + RequestField.Need] != (int)Need.OuterProducts)
        {
            return;
        }

        int categories = plan[request + RequestField.Categories],
            panels = plan[request + RequestField.Panels],
            width = plan[RoundField.Width],
            range = plan[request + RequestField.DataRange] + (part & ThreadRange.Grid);
        var sums = new DeviceNumbers(
            memory.Sums,
            plan[request + RequestField.FirstSum] + (part * Slot.Count(categories)) + own,
            1
        );
        int first =
            ((own + (part == 2 ? Slot.PerCategory : 0)) * width)
            + plan[RoundField.FirstColumn + range]
            + plan[request + RequestField.FirstThread + range];
        int threadsAt = plan[request + RequestField.FirstCategory] + CategoryField.Threads;

        // A slot of a block takes one row from the category below its cut, and one from the category above.
        int upper = own >= Slot.Head && own + Slot.Block < Slot.PerCategory ? Slot.Block * width : 0;
        double total = 0;
        for (int k = 0; k < categories; k++)
        {
            int threads = part == 1 ? panels : memory.Categories[threadsAt + (k * CategoryField.Count)];
            double above = 0;
            for (int at = first, end = first + Math.Min(threads, FoldWidth); at < end; at++)
            {
                total += memory.Partials[at];
                above += memory.Partials[at + upper];
            }

            if (own >= Slot.Head)
            {
                sums[Slot.Block * k] = total;
                total = upper > 0 ? above : 0;
            }

            first += threads;
        }

        sums[own < Slot.Head ? 0 : Slot.Block * categories] = total;
    }

    /// <summary>The start in the plan of the last request whose field is at most the thread.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Find(ArrayView<int> plan, int field, int thread)
    {
        int low = 0,
            high = plan[RoundField.Requests];
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            bool reached = plan[RequestRow(middle) + field] <= thread;
            low = reached ? middle : low;
            high = reached ? high : middle;
        }

        return RequestRow(low);
    }

    [MethodImpl(AggressiveInlining)]
    private static int RequestRow(int request) => RoundField.Count + (request * RequestField.Count);

    [MethodImpl(AggressiveInlining)]
    private static int CategoryRow(DeviceMemory memory, int request, int k) =>
        memory.Plan[request + RequestField.FirstCategory] + (k * CategoryField.Count);

    [MethodImpl(AggressiveInlining)]
    private static int CategoryOf(DeviceMemory memory, int request, int local)
    {
        int found = 0;
        for (int k = 1; k < memory.Plan[request + RequestField.Categories]; k++)
        {
            found = memory.Categories[CategoryRow(memory, request, k) + CategoryField.FirstThread] <= local ? k : found;
        }

        return found;
    }

    [MethodImpl(AggressiveInlining)]
    private static double AddUp(DeviceNumbers numbers, int count)
    {
        double total = 0;
        for (int i = 0; i < count; i++)
        {
            total += numbers[i];
        }

        return total;
    }
}
