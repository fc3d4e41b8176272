using ILGPU;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

// Resamples of one parent. Codes has a row for each of the parent's points, with how often each resample drew it, and
// then a row for each stratum, with the draws that were rejected. Neighbouring threads take the same part of
// neighbouring resamples. Only integers are added atomically, so the order of the threads changes nothing.
internal static partial class DeviceKernels
{
    /// <summary>The scratch of one segment: its level's sums, then its part of each shift.</summary>
    public const int SegmentRows = LevelField.Max + 1;

    /// <summary>
    /// A thread encrypts one run of counters of one resample's stream, and counts the four draws that each gives.
    /// </summary>
    public static void Draw(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int samples = plan[BatchField.Samples],
            sample = thread % samples,
            first = thread / samples * PhiloxBlock.Counters,
            stratum = 0;
        for (int k = 1; k < plan[BatchField.Strata]; k++)
        {
            stratum = plan[StratumRow(k) + StratumField.FirstCounter] <= first ? k : stratum;
        }

        int rows = plan[StratumRow(stratum) + StratumField.Rows],
            firstRow = plan[StratumRow(stratum) + StratumField.FirstRow],
            ofRejected = plan[BatchField.Rows] + stratum;
        int left = rows - (PhiloxBlock.Parts * (first - plan[StratumRow(stratum) + StratumField.FirstCounter]));
        for (int counter = 0; counter < PhiloxBlock.Counters; counter++)
        {
            PhiloxBlock block = Encrypt(plan, sample, first + counter);
            for (int part = 0; part < PhiloxBlock.Parts; part++)
            {
                if (PhiloxBlock.PositionOf(counter, part) < left)
                {
                    int index = PhiloxBlock.IndexFrom(block.Part(part), rows);
                    Atomic.Add(ref memory.Codes[((index < 0 ? ofRejected : firstRow + index) * samples) + sample], 1);
                }
            }
        }
    }

    /// <summary>
    /// A thread makes up for one resample's rejected draws, which are rare. Where that would run into the next
    /// stratum's counters it stops, and the host, finding rows missing, draws that resample itself.
    /// </summary>
    public static void Redraw(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        for (int stratum = 0; stratum < plan[BatchField.Strata]; stratum++)
        {
            int at = StratumRow(stratum),
                missing = memory.Codes[CodeOf(plan, plan[BatchField.Rows] + stratum, thread)];
            int end =
                stratum + 1 < plan[BatchField.Strata]
                    ? plan[at + StratumField.Counters] * PhiloxBlock.Parts
                    : int.MaxValue;
            for (int position = plan[at + StratumField.Rows]; missing > 0 && position < end; position++)
            {
                int counter = plan[at + StratumField.FirstCounter] + PhiloxBlock.CounterAt(position);
                int row = RowDrawn(plan, stratum, Encrypt(plan, thread, counter).Part(PhiloxBlock.PartAt(position)));
                if (row >= 0)
                {
                    memory.Codes[CodeOf(plan, row, thread)]++;
                    missing--;
                }
            }
        }
    }

    /// <summary>A thread tallies the points that one resample keeps of one segment, and sums them.</summary>
    public static void TallyDraws(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int sample = thread % plan[BatchField.Samples],
            segment = thread / plan[BatchField.Samples];
        int first = plan[SegmentRow(plan, segment) + SegmentField.FirstRow],
            end = first + plan[SegmentRow(plan, segment) + SegmentField.Rows];
        LevelSums sums = LevelSums.Empty;
        for (int row = first; row < end; row++)
        {
            int times = memory.Codes[CodeOf(plan, row, sample)];
            sums = times > 0 ? sums.With(memory.Source[row], times) : sums;
        }

        DeviceNumbers partials = SegmentSums(memory, segment, sample);
        sums.Write(partials);
        memory.Tallies[(sample * plan[BatchField.Segments]) + segment] = (int)sums.Points;
        for (int shift = 0; shift < plan[BatchField.Shifts]; shift++)
        {
            var each = new DeviceNumbers(memory.Source, (shift + 1) * plan[BatchField.Rows], 1);
            double total = 0;
            for (int row = first; row < end; row++)
            {
                total += each[row] * memory.Codes[CodeOf(plan, row, sample)];
            }

            partials[SegmentRows + shift] = total;
        }
    }

    /// <summary>The same threads write the points that were drawn, and after room for all rows their weights.</summary>
    public static void PlaceDraws(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int sample = thread % plan[BatchField.Samples],
            segment = thread / plan[BatchField.Samples],
            rows = plan[BatchField.Rows];
        int first = plan[SegmentRow(plan, segment) + SegmentField.FirstRow],
            end = first + plan[SegmentRow(plan, segment) + SegmentField.Rows];
        int tallies = sample * plan[BatchField.Segments];
        int place = memory.Offsets[tallies + segment] - memory.Offsets[tallies];
        var points = new DeviceNumbers(memory.Points, plan[BatchField.FirstPoint] + (2 * sample * rows), 1);
        double unit = 1.0 / rows;
        for (int row = first; row < end; row++)
        {
            int times = memory.Codes[CodeOf(plan, row, sample)];
            if (times > 0)
            {
                points[Within(place, rows)] = memory.Source[row];
                points[Within(place, rows) + rows] = times * unit;
                place++;
            }
        }
    }

    /// <summary>A thread adds up one resample's segments.</summary>
    public static void SurveyDraws(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int levels = plan[BatchField.Levels],
            segments = plan[BatchField.Segments];
        var summary = new DeviceNumbers(
            memory.Answers,
            (thread * plan[BatchField.SummaryLength]) + SummaryField.Count,
            1
        );
        CheckScan(memory, thread);
        for (int k = 0, segment = 0; k < levels; k++)
        {
            LevelSums sums = LevelSums.Empty;
            for (; segment < segments && plan[SegmentRow(plan, segment) + SegmentField.Level] == k; segment++)
            {
                sums = sums.With(LevelSums.Read(SegmentSums(memory, segment, thread)));
            }

            sums.Write(summary.From(k * LevelField.Count));
        }

        for (int shift = 0; shift < plan[BatchField.Shifts]; shift++)
        {
            double total = 0;
            for (int segment = 0; segment < segments; segment++)
            {
                total += SegmentSums(memory, segment, thread)[SegmentRows + shift];
            }

            summary[(levels * LevelField.Count) + shift] = total;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static PhiloxBlock Encrypt(ArrayView<int> plan, int sample, int counter) =>
        new PhiloxBlock(
            (uint)counter,
            (uint)plan[plan[BatchField.Indexes] + sample],
            (uint)plan[BatchField.Keys + 2],
            (uint)plan[BatchField.Keys + 3]
        ).Encrypted((uint)plan[BatchField.Keys], (uint)plan[BatchField.Keys + 1]);

    /// <summary>The parent's row that 32 random bits pick in a stratum; −1 where they are rejected.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int RowDrawn(ArrayView<int> plan, int stratum, uint bits)
    {
        int index = PhiloxBlock.IndexFrom(bits, plan[StratumRow(stratum) + StratumField.Rows]);
        return index < 0 ? index : plan[StratumRow(stratum) + StratumField.FirstRow] + index;
    }

    [MethodImpl(AggressiveInlining)]
    private static int CodeOf(ArrayView<int> plan, int row, int sample) => (row * plan[BatchField.Samples]) + sample;

    [MethodImpl(AggressiveInlining)]
    private static int StratumRow(int stratum) => BatchField.Count + (stratum * StratumField.Count);

    [MethodImpl(AggressiveInlining)]
    private static int SegmentRow(ArrayView<int> plan, int segment) =>
        StratumRow(plan[BatchField.Strata]) + (segment * SegmentField.Count);

    [MethodImpl(AggressiveInlining)]
    private static DeviceNumbers SegmentSums(DeviceMemory memory, int segment, int sample)
    {
        int samples = memory.Plan[BatchField.Samples];
        return new(memory.Partials, (segment * samples) + sample, memory.Plan[BatchField.Segments] * samples);
    }
}
