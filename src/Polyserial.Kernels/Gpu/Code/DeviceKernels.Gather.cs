using ILGPU;
using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Gpu;

internal static partial class DeviceKernels
{
    /// <summary>A category with more threads than this is folded onto its first so many before gathering.</summary>
    public const int FoldWidth = 32;

    // The parts of a request's sums, after the data's.
    private const int OfIntegral = 1;
    private const int OfOuterProducts = 2;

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

    /// <summary>
    /// Writes the data's sums, the integral and any outer products of a round's request, so far apart.
    /// </summary>
    private static void AddUp(DeviceMemory memory, Round round, int place, DeviceNumbers data, int apart)
    {
        Request request = round.RequestAt(memory, place);
        int parts = request[RequestField.Need] == (int)Need.OuterProducts ? OfOuterProducts + 1 : OfIntegral + 1;
        for (int part = 0; part < parts; part++)
        {
            if (round.Queue == RequestQueue.Precise)
            {
                AddUpPart<ScalarLane>(memory, round, place, part, data.From(part * apart));
            }
            else
            {
                AddUpPart<SingleLane>(memory, round, place, part, data.From(part * apart));
            }
        }

        double alpha = request.Parameters[ParameterField.Alpha];
        data[Slot.Value] *= alpha > 0 ? 1 / alpha : Constants.Ln2;
    }

    /// <summary>Adds up each slot of the head, and then each slot of every cut's block.</summary>
    private static void AddUpPart<T>(DeviceMemory memory, Round round, int place, int part, DeviceNumbers sums)
        where T : unmanaged, IScalarLane<T>
    {
        ArrayView<T> partials = memory.Partials.Cast<T>();
        Request request = round.RequestAt(memory, place);
        int categories = request[RequestField.Categories],
            dataThreads = memory.Plan[PlanField.DataThreads],
            stride = round.Count,
            width = stride * Round.ThreadsEach(memory.Plan),
            first = place + (part == OfOuterProducts ? Slot.PerCategory * width : 0);

        // There is no integral at α = 0.
        bool hasThreads = part != OfIntegral || request.Parameters[ParameterField.Alpha] > 0;
        for (int slot = 0; slot < Slot.Hi; slot++)
        {
            // A slot of a block takes one row from the category below its cut, and one from the category above.
            bool hasUpper = slot >= Slot.Head && slot + Slot.Block < Slot.PerCategory;
            T total = T.Of(0);
            for (int k = 0; k < categories; k++)
            {
                int thread = part == OfIntegral ? dataThreads + k : request[k, CategoryField.FirstThread],
                    left = part == OfIntegral ? 1 : Math.Min(request[k, CategoryField.Threads], FoldWidth);
                T above = T.Of(0);
                for (int at = first + (slot * width) + (thread * stride); hasThreads && left > 0; left--, at += stride)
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
