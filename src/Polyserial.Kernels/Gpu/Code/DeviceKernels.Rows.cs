using ILGPU;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

// Samples of raw rows. Among the points each has its one weight, and then its centred x level by level. Its survey
// stands among the sums: the majority's location and scale, and then for each level its LevelSums, with the count and
// the sum of the x within the majority.
internal static partial class DeviceKernels
{
    // The upper 32 bits of 1e150, beyond which the host clamps x. Bits are compared because NaN must fail too.
    private const int LargestXBits = 0x5F138D35;
    private const int Inside = LevelSums.Length;

    /// <summary>
    /// A thread sorts one sample's rows, finds the majority of x, centres on it, and sums each level.
    /// </summary>
    public static void SortRows(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int samples = plan[PlanField.Samples],
            rows = RowsOf(plan, thread),
            weight = WeightOf(plan, thread);

        // The counters of a counting sort follow all rows' codes.
        ArrayView<int> ends = memory.Codes.SubView(SampleAt(plan, samples, SampleField.FirstRow) + thread);
        var x = new DeviceNumbers(memory.Points, weight + 1, 1);
        var survey = new DeviceNumbers(memory.Sums, thread, samples);
        survey[1] = 0;
        if (!TrySort(memory, thread, ends, x))
        {
            return;
        }

        var passes = new RowPasses(x, rows, new(memory.Partials, thread, samples));
        Spread bulk = Majority.Find(passes, passes.Tighten(Extent.Everything));
        memory.Points[weight] = 1.0 / rows;
        survey[0] = bulk.Location;
        survey[1] = bulk.Scale;
        for (int k = 0, i = 0; k < plan[PlanField.Levels]; k++)
        {
            LevelSums all = LevelSums.Empty;
            int insideRows = 0;
            double insideFirst = 0;
            for (int end = ends[k * samples]; i < end; i++)
            {
                double centred = x[i] - bulk.Location;
                x[i] = centred;
                all = all.With(centred, 1);
                if (Math.Abs(centred) <= Majority.Trim * bulk.Scale)
                {
                    insideRows++;
                    insideFirst += centred;
                }
            }

            DeviceNumbers level = survey.From(SurveyLength(k));
            all.Write(level);
            level[Inside] = insideRows;
            level[Inside + 1] = insideFirst;
        }
    }

    /// <summary>A thread begins one search, from its sample's shortest half or from its moments.</summary>
    public static void StartRows(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        var search = new Request(memory, thread);
        int sample = search[RequestField.Sample],
            rows = RowsOf(plan, sample),
            weight = WeightOf(plan, sample);
        var survey = new DeviceNumbers(memory.Sums, sample, plan[PlanField.Samples]);
        SolutionOf(memory, search)[SolutionField.Evaluations] = 0;
        if (survey[1] == 0)
        {
            return;
        }

        // The search has no point or step yet, so the levels' sums can stand there.
        DeviceNumbers shares = search.Point,
            moments = search.Step;
        bool heedsAll = search[RequestField.Start] == (int)RowStart.Moments;
        double unit = memory.Points[weight];
        SampleOutline outline = default;
        for (int k = 0, x = weight + 1, threads = 0; k < plan[PlanField.Levels]; k++)
        {
            DeviceNumbers level = survey.From(SurveyLength(k));
            var sums = LevelSums.Read(level);
            if (sums.Rows > 0)
            {
                shares[outline.Categories] = unit * (heedsAll ? sums.Rows : level[Inside]);
                moments[outline.Categories] = unit * (heedsAll ? sums.First : level[Inside + 1]);
                search.SetCategory(outline.Categories, x, weight, sums.Rows, threads);
                outline.Add(k, sums);
                x += sums.Rows;
                threads += Segment.CountFor(sums.Rows);
            }
        }

        var bulk = new Spread(survey[0], survey[1]);
        if (outline.IsPlain(rows, bulk))
        {
            Spread spread = heedsAll ? outline.Moments : new(0, bulk.Scale);
            for (int k = 0; k < outline.Categories; k++)
            {
                moments[k] -= shares[k] * spread.Location;
            }

            Start<DeviceNumbers>.FromLevels(shares, moments, outline.Categories, rows, spread, search.Asked);
            Ask(search, outline.Begin(search, SolutionOf(memory, search), bulk, plan[PlanField.MayEndRough] > 0));
        }
    }

    /// <summary>The doubles of a survey of so many levels.</summary>
    internal static int SurveyLength(int levels) => 2 + (levels * (Inside + 2));

    /// <summary>
    /// A stable counting sort, which leaves where each level ends. False where the host must look at an x.
    /// </summary>
    private static bool TrySort(DeviceMemory memory, int sample, ArrayView<int> ends, DeviceNumbers sorted)
    {
        ArrayView<int> plan = memory.Plan;
        int samples = plan[PlanField.Samples],
            levels = plan[PlanField.Levels],
            first = SampleAt(plan, sample, SampleField.FirstRow),
            end = first + RowsOf(plan, sample),
            lowest = SampleAt(plan, sample, SampleField.Lowest),
            largest = 0;
        for (int k = 0; k < levels; k++)
        {
            ends[k * samples] = 0;
        }

        for (int row = first; row < end; row++)
        {
            ends[(memory.Codes[row] - lowest) * samples]++;
        }

        for (int k = 0, before = 0; k < levels; k++)
        {
            int count = ends[k * samples];
            ends[k * samples] = before;
            before += count;
        }

        for (int row = first; row < end; row++)
        {
            double x = memory.Source[row];
            largest = Math.Max(largest, (int)(BitConverter.DoubleToInt64Bits(x) >> 32) & int.MaxValue);
            sorted[ends[(memory.Codes[row] - lowest) * samples]++] = x;
        }

        return end > first && largest < LargestXBits;
    }

    private static int SampleAt(ArrayView<int> plan, int sample, int field) =>
        plan[PlanField.Count + (sample * SampleField.Count) + field];

    private static int RowsOf(ArrayView<int> plan, int sample) =>
        SampleAt(plan, sample + 1, SampleField.FirstRow) - SampleAt(plan, sample, SampleField.FirstRow);

    private static int WeightOf(ArrayView<int> plan, int sample) =>
        plan[PlanField.FirstPoint] + SampleAt(plan, sample, SampleField.FirstRow) + sample;
}
