using ILGPU;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

// Resamples of one parent, whose x they share. Codes has a row for each of the parent's points, with how often each
// resample drew it, and then a row for each stratum, with the draws that were rejected. Neighbouring threads take the
// same part of neighbouring resamples. Only integers are added atomically, so the order of the threads changes nothing.
//
// The source holds the parent's centre and scale, each fit's θ, the unit of each row of shifts, and those rows as
// floats.
internal static partial class DeviceKernels
{
    /// <summary>How many runs of <see cref="PhiloxBlock.Counters"/> a thread of <see cref="Draw"/> takes.</summary>
    public const int RunsPerThread = 4;

    /// <summary>Where the first θ stands in the source.</summary>
    public const int FirstEstimate = 2;

    // A tallied code is TimesUnit times the draws of a point, plus the point's place in its segment.
    private const int TimesShift = 16;
    private const int TimesUnit = 1 << TimesShift;

    /// <summary>A thread encrypts some runs of counters of one resample's stream, and counts their draws.</summary>
    public static void Draw(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int sample = thread % plan[PlanField.Samples],
            first = thread / plan[PlanField.Samples] * RunsPerThread;
        for (int run = first; run < Math.Min(first + RunsPerThread, plan[PlanField.Runs]); run++)
        {
            DrawRun(memory, sample, run);
        }
    }

    /// <summary>
    /// A thread makes up for one resample's rejected draws, which are rare. Where that would run into the next
    /// stratum's counters it stops, and the resample, which then lacks rows, is left to the host.
    /// </summary>
    public static void Redraw(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        var stream = new DrawStream(plan, thread);
        for (int stratum = 0; stratum < plan[PlanField.Strata]; stratum++)
        {
            int at = StratumRow(plan, stratum),
                rows = plan[at + ParentField.Rows],
                missing = memory.Codes[CodeOf(plan, plan[PlanField.ParentRows] + stratum, thread)];
            bool isLast = stratum + 1 == plan[PlanField.Strata];
            int end = isLast ? int.MaxValue : PhiloxBlock.CountersFor(rows) * PhiloxBlock.Parts;
            for (int position = rows; missing > 0 && position < end; position++)
            {
                int counter = (plan[at + ParentField.First] * PhiloxBlock.Counters) + PhiloxBlock.CounterAt(position);
                int index = PhiloxBlock.IndexFrom(stream.Encrypt(counter).Part(PhiloxBlock.PartAt(position)), rows);
                if (index >= 0)
                {
                    memory.Codes[CodeOf(plan, plan[at + ParentField.FirstRow] + index, thread)]++;
                    missing--;
                }
            }
        }
    }

    /// <summary>
    /// A thread moves the codes of the points that one resample drew of one segment to its front, and ends them with
    /// a 0. It writes their <see cref="LevelSums"/>, and then their part of each shift.
    /// </summary>
    public static void TallyDraws(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int samples = plan[PlanField.Samples],
            part = thread / samples,
            sample = thread - (part * samples),
            level = LevelRow(Last(plan, LevelRow(0), plan[PlanField.Levels], part));
        int points = plan[level + ParentField.Rows];
        var segment = Segment.Of(points, Segment.CountFor(points), part - plan[level + ParentField.First]);
        int first = plan[level + ParentField.FirstRow] + segment.First,
            codes = CodeOf(plan, first, sample),
            x = plan[PlanField.FirstPoint] + 1 + first,
            end = codes;
        for (int i = 0, at = codes; i < segment.Length; i++, at += samples)
        {
            int times = memory.Codes[at];
            memory.Codes[at] = 0;
            if (times > 0)
            {
                memory.Codes[end] = (times * TimesUnit) + i;
                end += samples;
            }
        }

        LevelSums sums = LevelSums.Empty;
        for (int at = codes; at < end; at += samples)
        {
            int code = memory.Codes[at];
            sums = sums.With(memory.Points[x + (code & (TimesUnit - 1))], code >> TimesShift);
        }

        DeviceNumbers tally = TallyOf(memory, part, sample);
        sums.Write(tally);
        ArrayView<float> shifts = memory.Source.Cast<float>();
        for (int shift = 0; shift < plan[PlanField.Shifts]; shift++)
        {
            int row = (2 * (FirstUnit(plan) + plan[PlanField.Shifts])) + (shift * plan[PlanField.ParentRows]) + first;
            float total = 0;
            for (int at = codes; at < end; at += samples)
            {
                int code = memory.Codes[at];
                total += shifts[row + (code & (TimesUnit - 1))] * (code >> TimesShift);
            }

            tally[LevelSums.Length + shift] = total;
        }
    }

    /// <summary>A thread begins one search, from the parent's estimate and its resample's linear shift.</summary>
    public static void StartResamples(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        var search = new Request(memory, thread);
        int sample = search[RequestField.Sample],
            size = Psi.Length(plan[PlanField.Levels]),
            firstShift = search[RequestField.Start] * size;
        var estimate = new DeviceNumbers(memory.Source, FirstEstimate + firstShift, 1);

        // The search has no point or step yet, so θ and its move can stand there.
        DeviceNumbers theta = search.Point,
            move = search.Step;
        estimate.CopyTo(theta, Psi.FirstCut);
        SampleOutline outline = default;
        for (int k = 0, previous = 0; k < plan[PlanField.Levels]; k++)
        {
            int firstRow = plan[LevelRow(k) + ParentField.FirstRow],
                points = plan[LevelRow(k) + ParentField.Rows],
                firstThread = plan[LevelRow(k) + ParentField.First];
            LevelSums sums = LevelSums.Empty;
            for (int part = firstThread; part < firstThread + Segment.CountFor(points); part++)
            {
                sums = sums.With(LevelSums.Read(TallyOf(memory, part, sample)));
            }

            if (sums.Rows > 0)
            {
                if (outline.Categories > 0)
                {
                    // The cut where levels were lost starts midway between their thresholds.
                    theta[Psi.FirstCut + outline.Categories - 1] =
                        0.5 * (estimate[Psi.FirstCut + previous] + estimate[Psi.FirstCut + k - 1]);
                }

                int x = plan[PlanField.FirstPoint] + 1 + firstRow;
                search.SetCategory(outline.Categories, x, CodeOf(plan, firstRow, sample), points, firstThread);
                outline.Add(k, sums);
                previous = k;
            }
        }

        var bulk = new Spread(memory.Source[0], memory.Source[1]);
        SolutionOf(memory, search)[SolutionField.Evaluations] = 0;
        if (!outline.IsPlain(plan[PlanField.ParentRows], bulk))
        {
            return;
        }

        if (plan[PlanField.Shifts] > 0 && outline.Categories == plan[PlanField.Levels])
        {
            AddUpShifts(memory, sample, firstShift, size, move);
            Start<DeviceNumbers>.Shift(theta, size, move);
        }

        Start<DeviceNumbers>.FromTheta(theta, Psi.Length(outline.Categories), bulk.Location, search.Asked);
        Ask(search, outline.Begin(search, SolutionOf(memory, search), bulk, plan[PlanField.MayEndRough] > 0));
    }

    private static void DrawRun(DeviceMemory memory, int sample, int run)
    {
        ArrayView<int> plan = memory.Plan;
        var stream = new DrawStream(plan, sample);
        int stratum = Last(plan, StratumRow(plan, 0), plan[PlanField.Strata], run),
            at = StratumRow(plan, stratum);
        int samples = plan[PlanField.Samples],
            rows = plan[at + ParentField.Rows],
            first = CodeOf(plan, plan[at + ParentField.FirstRow], sample),
            ofRejected = CodeOf(plan, plan[PlanField.ParentRows] + stratum, sample);
        int left = rows - (PhiloxBlock.Parts * PhiloxBlock.Counters * (run - plan[at + ParentField.First]));
        for (int counter = 0; counter < PhiloxBlock.Counters; counter++)
        {
            PhiloxBlock block = stream.Encrypt((run * PhiloxBlock.Counters) + counter);
            for (int part = 0; part < PhiloxBlock.Parts; part++)
            {
                if (PhiloxBlock.PositionOf(counter, part) < left)
                {
                    int index = PhiloxBlock.IndexFrom(block.Part(part), rows);
                    Atomic.Add(ref memory.Codes[index < 0 ? ofRejected : first + (index * samples)], 1);
                }
            }
        }
    }

    private static void AddUpShifts(DeviceMemory memory, int sample, int first, int count, DeviceNumbers move)
    {
        for (int i = 0; i < count; i++)
        {
            double total = 0;
            for (int part = 0; part < memory.Plan[PlanField.DataThreads]; part++)
            {
                total += TallyOf(memory, part, sample)[LevelSums.Length + first + i];
            }

            move[i] = total * memory.Source[FirstUnit(memory.Plan) + first + i];
        }
    }

    /// <summary>
    /// The last row of a table of levels or strata whose first thread or run is no later than this one.
    /// </summary>
    private static int Last(ArrayView<int> plan, int table, int count, int own)
    {
        int found = 0;
        for (int k = 1; k < count; k++)
        {
            found = plan[table + (k * ParentField.Count) + ParentField.First] <= own ? k : found;
        }

        return found;
    }

    private static int CodeOf(ArrayView<int> plan, int row, int sample) => (row * plan[PlanField.Samples]) + sample;

    private static int LevelRow(int level) => PlanField.Count + (level * ParentField.Count);

    private static int StratumRow(ArrayView<int> plan, int stratum) => LevelRow(plan[PlanField.Levels] + stratum);

    private static int FirstUnit(ArrayView<int> plan) =>
        FirstEstimate + (plan[PlanField.Estimates] * Psi.Length(plan[PlanField.Levels]));

    private static DeviceNumbers TallyOf(DeviceMemory memory, int part, int sample)
    {
        int samples = memory.Plan[PlanField.Samples];
        return new(memory.Sums, (part * samples) + sample, memory.Plan[PlanField.DataThreads] * samples);
    }

    /// <summary>One resample's random stream.</summary>
    private readonly struct DrawStream(ArrayView<int> plan, int sample)
    {
        private readonly uint _index = (uint)plan[StratumRow(plan, plan[PlanField.Strata]) + sample],
            _seedLow = (uint)plan[PlanField.Keys],
            _seedHigh = (uint)plan[PlanField.Keys + 1],
            _familyLow = (uint)plan[PlanField.Keys + 2],
            _familyHigh = (uint)plan[PlanField.Keys + 3];

        public PhiloxBlock Encrypt(int counter) =>
            new PhiloxBlock((uint)counter, _index, _familyLow, _familyHigh).Encrypted(_seedLow, _seedHigh);
    }
}
