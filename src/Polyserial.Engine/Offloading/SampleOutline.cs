using Polyserial.Engine.Starts;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine.Offloading;

/// <summary>What a start needs of a sample whose points are on a device. It is reused from sample to sample.</summary>
internal sealed class SampleOutline
{
    /// <summary>A solution's covariance grows with their square, and one thread computes it.</summary>
    public const int MostLevels = 32;

    private readonly PowerSums[] _all = new PowerSums[MostLevels];
    private readonly PowerSums[] _inside = new PowerSums[MostLevels];
    private readonly int[] _levels = new int[MostLevels];

    public int Rows { get; private set; }

    /// <summary>
    /// The levels that occur, counted from 1. Results keep the array, so it is replaced and never changed.
    /// </summary>
    public int[] Levels { get; private set; } = [];

    /// <summary>The rows outside the commonest level.</summary>
    public int MinorRows { get; private set; }

    /// <summary>What was taken off every x.</summary>
    public double Center { get; private set; }

    /// <summary>The scale of the majority of x, whose location is the centre.</summary>
    public double Scale { get; private set; }

    public Spread Moments { get; private set; }

    /// <summary>
    /// False where the sample is no plain one: rows are missing or few, x separates the levels or is out of range. The
    /// processor must then load it, and say what is wrong.
    /// </summary>
    public bool Read(PlacedSample sample, Spread bulk)
    {
        Rows = sample.Rows;
        Center = bulk.Location;
        Scale = bulk.Scale;
        double unit = 1.0 / Rows,
            rows = 0,
            most = 0,
            first = 0,
            second = 0;
        int count = 0;
        bool rises = true,
            falls = true;
        Extent previous = default;
        for (int k = 0; k < sample.Levels; k++)
        {
            ReadOnlySpan<double> level = sample.Level(k);
            if (level[LevelField.Points] > 0)
            {
                var own = new Extent(level[LevelField.Min], level[LevelField.Max]);
                rises &= count == 0 || previous.Max <= own.Min;
                falls &= count == 0 || previous.Min >= own.Max;
                rows += level[LevelField.Rows];
                most = Math.Max(most, level[LevelField.Rows]);
                previous = own;
                first += level[LevelField.First];
                second += level[LevelField.Second];
                _all[count] = new(unit * level[LevelField.Rows], unit * level[LevelField.First], 0);
                _inside[count] = new(unit * level[LevelField.InsideRows], unit * level[LevelField.InsideFirst], 0);
                _levels[count++] = k + 1;
            }
        }

        // The majority's location is within a few standard deviations of the mean, so these sums do not cancel.
        Moments = new PowerSums(rows, first, second).About(0);
        MinorRows = (int)(rows - most);
        Levels = _levels.AsSpan(0, count).SequenceEqual(Levels) ? Levels : _levels[..count];
        return rows == Rows && Rows > Psi.Length(count) && !rises && !falls && bulk.IsInRange && Moments.IsInRange;
    }

    /// <summary>The start from the moments; or from the shortest half, which only raw rows have.</summary>
    public void WriteStart(StartMethod method, Span<double> psi)
    {
        Span<PowerSums> sums = stackalloc PowerSums[Levels.Length];
        bool usesAll = method == StartMethod.Moments;
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] = usesAll
                ? _all[k] with
                {
                    First = _all[k].First - (_all[k].Weight * Moments.Location),
                }
                : _inside[k];
        }

        StartingPoint.Write(sums, Rows, usesAll ? Moments : new(0, Scale), method, psi);
    }
}
