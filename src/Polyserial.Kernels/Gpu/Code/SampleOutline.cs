using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>Running sums over centred x of one level: the observations, and their sums of x and x².</summary>
internal readonly record struct LevelSums(int Rows, double First, double Second, Extent Extent)
{
    /// <summary>How many doubles they take.</summary>
    public const int Length = 5;

    public static LevelSums Empty => new(0, 0, 0, Extent.Empty);

    public static LevelSums Read(DeviceNumbers from) => new((int)from[0], from[1], from[2], new(from[3], from[4]));

    public LevelSums With(double x, int times) => With(new(times, times * x, times * x * x, new(x, x)));

    public LevelSums With(LevelSums other) =>
        new(
            Rows + other.Rows,
            First + other.First,
            Second + other.Second,
            new(Math.Min(Extent.Min, other.Extent.Min), Math.Max(Extent.Max, other.Extent.Max))
        );

    public void Write(DeviceNumbers to)
    {
        to[0] = Rows;
        to[1] = First;
        to[2] = Second;
        to[3] = Extent.Min;
        to[4] = Extent.Max;
    }
}

/// <summary>What a search must know of its sample before it begins, gathered from the levels that occur.</summary>
internal struct SampleOutline
{
    private PowerSums _sums;
    private Extent _previous;
    private int _rows,
        _mostRows,
        _levels,
        _rises,
        _falls;

    public int Categories { get; private set; }

    /// <summary>The majority's location is within a few standard deviations of the mean, so nothing cancels.</summary>
    public readonly Spread Moments => _sums.About(0);

    public void Add(int level, LevelSums sums)
    {
        if (Categories > 0 && _previous.Max <= sums.Extent.Min)
        {
            _rises++;
        }

        if (Categories > 0 && _previous.Min >= sums.Extent.Max)
        {
            _falls++;
        }

        _previous = sums.Extent;
        _rows += sums.Rows;
        _mostRows = Math.Max(_mostRows, sums.Rows);
        _sums = new(_rows, _sums.First + sums.First, _sums.Second + sums.Second);
        _levels |= 1 << level;
        Categories++;
    }

    /// <summary>
    /// False where rows are missing or few, or x separates the levels or is out of range. The host must then load the
    /// sample, and say what is wrong.
    /// </summary>
    public readonly bool IsPlain(int rows, Spread bulk) =>
        _rows == rows
        && rows > Psi.Length(Categories)
        && Math.Max(_rises, _falls) < Categories - 1
        && bulk.IsInRange
        && Moments.IsInRange;

    /// <summary>Has a search ask its first question, at the start that has been written.</summary>
    public readonly StepControl Begin(Request search, DeviceNumbers solution, Spread bulk, bool mayEndRough)
    {
        DeviceNumbers parameters = search.Parameters;
        solution[SolutionField.Center] = bulk.Location;
        solution[SolutionField.Levels] = _levels;
        solution[SolutionField.MinorRows] = _rows - _mostRows;
        search[RequestField.Categories] = Categories;
        search[RequestField.Evaluations] = 0;
        parameters[ParameterField.Spread] = 1 / Math.Sqrt(1 + parameters[ParameterField.Alpha]);
        parameters[ParameterField.LeastSigma] = Edges.CollapsingScale * bulk.Scale;
        if (search[RequestField.Solver] != (int)Solver.Robust)
        {
            // ML has μ and σ in closed form.
            Spread moments = Moments;
            search.Asked[Psi.Mu] = moments.Location;
            search.Asked[Psi.Lambda] = DeviceNumbers.Log(moments.Scale);
            parameters[ParameterField.LeastSigma] = 0;
        }

        return new(isNearMinimum: false, Need.OuterProducts, mayEndRough);
    }
}
