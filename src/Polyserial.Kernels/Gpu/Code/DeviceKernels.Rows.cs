using ILGPU;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

// Raw rows become samples by a stable counting sort: threads tally the levels in their segments, a scan turns the
// tallies into places, and the same threads move their rows there. A sample's tallies stand level by level, with one
// more level for the rows that the host must look at.
internal static partial class DeviceKernels
{
    // The upper 32 bits of 1e150, beyond which the host clamps x. Bits are compared because NaN must fail too.
    private const int LargestXBits = 0x5F138D35;

    public static void TallyRows(Index1D thread, DeviceMemory memory) => WalkRows(thread, memory, places: false);

    /// <summary>A thread writes the exclusive running sum of one sample's tallies.</summary>
    public static void ScanTallies(Index1D thread, DeviceMemory memory)
    {
        int count = memory.Plan[BatchField.Tallies];
        for (int i = thread * count, end = i + count, sum = 0; i < end; i++)
        {
            memory.Offsets[i] = sum;
            sum += memory.Tallies[i];
        }
    }

    public static void PlaceRows(Index1D thread, DeviceMemory memory) => WalkRows(thread, memory, places: true);

    /// <summary>A thread finds the majority of one sample's x, centres the sample on it, and sums each level.</summary>
    public static void SurveyRows(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int rows = plan[BatchField.Rows],
            levels = plan[BatchField.Levels],
            segments = plan[BatchField.Segments];
        int tallies = thread * (levels + 1) * segments;
        var x = new DeviceNumbers(memory.Points, plan[BatchField.FirstPoint] + (thread * rows), 1);
        var summary = new DeviceNumbers(memory.Answers, thread * plan[BatchField.SummaryLength], 1);
        var passes = new RowPasses(x, rows, new(memory.Partials, thread, plan[BatchField.Samples]));
        bool isScanned = CheckScan(memory, thread),
            isWhole = isScanned && memory.Offsets[tallies + (levels * segments)] - memory.Offsets[tallies] == rows;
        Spread bulk = isWhole ? Majority.Find(passes, passes.Tighten(Extent.Everything)) : new(0, 0);
        summary[SummaryField.Center] = bulk.Location;
        summary[SummaryField.Scale] = bulk.Scale;
        for (int k = 0, i = 0; k < levels; k++)
        {
            int count = isScanned
                ? memory.Offsets[tallies + ((k + 1) * segments)] - memory.Offsets[tallies + (k * segments)]
                : 0;
            LevelSums all = LevelSums.Empty;
            double insideRows = 0,
                insideFirst = 0;
            for (int end = i + count; i < end; i++)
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

            DeviceNumbers level = summary.From(SummaryField.Count + (k * LevelField.Count));
            all.Write(level);
            level[LevelField.InsideRows] = insideRows;
            level[LevelField.InsideFirst] = insideFirst;
        }
    }

    /// <summary>
    /// A scan may be the one step whose threads wait for each other, and a wrong offset would give a plausible fit. So
    /// each sample checks its own, and says in its summary whether they are right.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static bool CheckScan(DeviceMemory memory, int sample)
    {
        int count = memory.Plan[BatchField.Tallies];
        int wrong = 0;
        for (int i = (sample * count) + 1; i < (sample + 1) * count; i++)
        {
            wrong |= memory.Offsets[i] - memory.Offsets[i - 1] - memory.Tallies[i - 1];
        }

        int summary = sample * memory.Plan[BatchField.SummaryLength];
        memory.Answers[summary + SummaryField.IsScanned] = wrong == 0 ? 1.0 : 0.0;
        return wrong == 0;
    }

    /// <summary>Keeps a place that rests on offsets, which are not yet checked, inside its own sample.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Within(int place, int rows) => Math.Min(Math.Max(place, 0), rows - 1);

    [MethodImpl(AggressiveInlining)]
    private static void WalkRows(int thread, DeviceMemory memory, bool places)
    {
        ArrayView<int> plan = memory.Plan;
        int rows = plan[BatchField.Rows],
            levels = plan[BatchField.Levels],
            segments = plan[BatchField.Segments];
        int sample = thread / segments,
            segment = thread % segments,
            length = (rows + segments - 1) / segments;
        int tallies = sample * (levels + 1) * segments;
        for (int k = 0; k <= levels; k++)
        {
            memory.Tallies[tallies + (k * segments) + segment] = 0;
        }

        int first = sample * rows;
        for (int row = first + (segment * length); row < first + Math.Min((segment + 1) * length, rows); row++)
        {
            double x = memory.Source[row];
            int magnitude = (int)(BitConverter.DoubleToInt64Bits(x) >> 32) & int.MaxValue;
            int tally = tallies + ((magnitude < LargestXBits ? memory.Codes[row] - 1 : levels) * segments) + segment;
            int before = memory.Tallies[tally];
            memory.Tallies[tally] = before + 1;
            if (places)
            {
                int place = memory.Offsets[tally] - memory.Offsets[tallies] + before;
                memory.Points[plan[BatchField.FirstPoint] + first + Within(place, rows)] = x;
            }
        }
    }

    /// <summary>Running sums over one level, by <see cref="LevelField"/>.</summary>
    private readonly record struct LevelSums(double Points, double Rows, double First, double Second, Extent Extent)
    {
        public static LevelSums Empty => new(0, 0, 0, 0, Extent.Empty);

        public static LevelSums Read(DeviceNumbers level) =>
            new(
                level[LevelField.Points],
                level[LevelField.Rows],
                level[LevelField.First],
                level[LevelField.Second],
                new(level[LevelField.Min], level[LevelField.Max])
            );

        public LevelSums With(double x, double times) => With(new(1, times, times * x, times * x * x, new(x, x)));

        public LevelSums With(LevelSums other) =>
            new(
                Points + other.Points,
                Rows + other.Rows,
                First + other.First,
                Second + other.Second,
                new(Math.Min(Extent.Min, other.Extent.Min), Math.Max(Extent.Max, other.Extent.Max))
            );

        public void Write(DeviceNumbers level)
        {
            level[LevelField.Points] = Points;
            level[LevelField.Rows] = Rows;
            level[LevelField.First] = First;
            level[LevelField.Second] = Second;
            level[LevelField.Min] = Extent.Min;
            level[LevelField.Max] = Extent.Max;
        }
    }

    /// <summary>One thread's passes over equally weighted x.</summary>
    private readonly struct RowPasses(DeviceNumbers x, int count, DeviceNumbers weightBefore) : IRowPasses
    {
        public PowerSums Sum(Extent range, double origin)
        {
            double inside = 0,
                first = 0,
                second = 0;
            for (int i = 0; i < count; i++)
            {
                if (x[i] >= range.Min && x[i] <= range.Max)
                {
                    double deviation = x[i] - origin;
                    inside++;
                    first += deviation;
                    second += deviation * deviation;
                }
            }

            return new(inside / count, first / count, second / count);
        }

        public Extent Tighten(Extent range)
        {
            Extent extent = Extent.Empty;
            for (int i = 0; i < count; i++)
            {
                if (x[i] >= range.Min && x[i] <= range.Max)
                {
                    extent = new(Math.Min(extent.Min, x[i]), Math.Max(extent.Max, x[i]));
                }
            }

            return extent;
        }

        public void FillBins(double min, double perUnit)
        {
            for (int bin = 0; bin <= Majority.Bins; bin++)
            {
                weightBefore[bin] = 0;
            }

            for (int i = 0; i < count; i++)
            {
                double position = (x[i] - min) * perUnit;
                if (position >= 0 && position < Majority.Bins)
                {
                    weightBefore[(int)position + 1]++;
                }
            }

            double weight = 1.0 / count,
                rows = 0;
            for (int bin = 1; bin <= Majority.Bins; bin++)
            {
                rows += weightBefore[bin];
                weightBefore[bin] = rows * weight;
            }
        }

        public double WeightBefore(int bin) => weightBefore[bin];

        public double FullestRun(int length)
        {
            double fullest = 0;
            for (int first = 0; first + length <= Majority.Bins; first++)
            {
                fullest = Math.Max(fullest, weightBefore[first + length] - weightBefore[first]);
            }

            return fullest;
        }
    }
}
