using ILGPU;
using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Gpu;

internal static partial class DeviceKernels
{
    /// <summary>A category with more threads than this is folded onto its first so many before gathering.</summary>
    public const int FoldWidth = 32;

    /// <summary>
    /// Adds a large category's partials onto its first <see cref="FoldWidth"/> columns. Its threads are those that
    /// summed the points, and each so many of them share the rows out.
    /// </summary>
    public static void Fold(Index1D thread, DeviceMemory memory)
    {
        var round = Round.Recorded(memory.Plan);
        if (thread >= round.Count * memory.Plan[PlanField.DataThreads])
        {
            return;
        }

        if (round.Queue == RequestQueue.Precise)
        {
            FoldColumn<ScalarLane>(thread, round, memory);
        }
        else
        {
            FoldColumn<SingleLane>(thread, round, memory);
        }
    }

    /// <summary>
    /// A thread adds up one request's sums for the host. All requests' data sums come first, then their integrals, and
    /// then their outer products.
    /// </summary>
    public static void Gather(Index1D thread, DeviceMemory memory)
    {
        if (TryEndRound(thread, memory, out Round round))
        {
            Request request = round.RequestAt(memory, thread);
            int slots = Slot.Count(memory.Plan[PlanField.Levels]);
            var data = new DeviceNumbers(memory.Sums, request.Index * slots, 1);
            AddUp(memory, round, thread, data, slots * memory.Plan[PlanField.Requests]);
        }
    }

    /// <summary>False for a thread that has no request in the round.</summary>
    private static bool TryEndRound(int thread, DeviceMemory memory, out Round round)
    {
        round = Round.Recorded(memory.Plan);
        if (thread == 0)
        {
            round.Remove(memory.Plan);
        }

        return thread < round.Count;
    }

    private static void FoldColumn<T>(int thread, Round round, DeviceMemory memory)
        where T : unmanaged, IScalarLane<T>
    {
        int part = thread / round.Count;
        Request request = round.RequestAt(memory, thread - (part * round.Count));
        int k = request.CategoryOf(part),
            segment = SegmentOf(request, k, part),
            threads = request[k, CategoryField.Threads];
        int groups = threads / FoldWidth,
            group = segment / FoldWidth;
        if (segment < 0 || threads <= FoldWidth || group >= groups)
        {
            return;
        }

        ArrayView<T> partials = memory.Partials.Cast<T>();
        int rows = request[RequestField.Need] == (int)Need.OuterProducts ? PartialRows : Slot.PerCategory;
        for (int row = group; row < rows; row += groups)
        {
            int first = thread + (((row * Round.ThreadsEach(memory.Plan)) - (group * FoldWidth)) * round.Count);
            double total = 0;
            for (int later = 0; later + (segment % FoldWidth) < threads; later += FoldWidth)
            {
                total += partials[first + (later * round.Count)].AsDouble;
            }

            partials[first] = T.Of(total);
        }
    }

    /// <summary>Writes the data's sums, the integral and any outer products of a round's request, so far apart.</summary>
    private static void AddUp(DeviceMemory memory, Round round, int slot, DeviceNumbers data, int apart)
    {
        Request request = round.RequestAt(memory, slot);
        double alpha = request.Parameters[ParameterField.Alpha];
        int parts = request[RequestField.Need] == (int)Need.OuterProducts ? 3 : 2;
        for (int part = 0; part < parts; part++)
        {
            // There is no integral at α = 0, and a negative number of threads stands for each category's own.
            int threads = part == 1 ? (alpha > 0 ? 2 : 0) >> 1 : -1;
            int first = slot + (part == 2 ? Slot.PerCategory * Round.ThreadsEach(memory.Plan) * round.Count : 0);
            if (round.Queue == RequestQueue.Precise)
            {
                AddUpPart<ScalarLane>(memory, request, first, round.Count, threads, data.From(part * apart));
            }
            else
            {
                AddUpPart<SingleLane>(memory, request, first, round.Count, threads, data.From(part * apart));
            }
        }

        data[Slot.Value] *= alpha > 0 ? 1 / alpha : Constants.Ln2;
    }

    /// <summary>Adds up each slot of the head, and then each slot of every cut's block.</summary>
    private static void AddUpPart<T>(
        DeviceMemory memory,
        Request request,
        int first,
        int stride,
        int gridThreads,
        DeviceNumbers sums
    )
        where T : unmanaged, IScalarLane<T>
    {
        ArrayView<T> partials = memory.Partials.Cast<T>();
        int categories = request[RequestField.Categories],
            dataThreads = memory.Plan[PlanField.DataThreads],
            width = stride * Round.ThreadsEach(memory.Plan);
        for (int slot = 0; slot < Slot.Hi; slot++)
        {
            // A slot of a block takes one row from the category below its cut, and one from the category above.
            bool hasUpper = slot >= Slot.Head && slot + Slot.Block < Slot.PerCategory;
            T total = T.Of(0);
            for (int k = 0; k < categories; k++)
            {
                int part = gridThreads < 0 ? request[k, CategoryField.FirstThread] : dataThreads + k,
                    threads = gridThreads < 0 ? Math.Min(request[k, CategoryField.Threads], FoldWidth) : gridThreads;
                T above = T.Of(0);
                for (int at = first + (slot * width) + (part * stride); threads > 0; threads--, at += stride)
                {
                    total += partials[at];
                    if (hasUpper)
                    {
                        above += partials[at + (Slot.Block * width)];
                    }
                }

                if (slot >= Slot.Head)
                {
                    sums[slot + (Slot.Block * k)] = total.AsDouble;
                    total = above;
                }
            }

            sums[slot < Slot.Head ? slot : slot + (Slot.Block * categories)] = total.AsDouble;
        }
    }
}
