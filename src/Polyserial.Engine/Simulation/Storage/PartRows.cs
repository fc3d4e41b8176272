namespace Polyserial.Engine.Simulation.Storage;

/// <summary>Consecutive repetitions of one condition: the unit that is stored, resumed and dealt to shards.</summary>
internal readonly record struct Part(int Condition, int First, int Count)
{
    /// <summary>The start of its file's name. A shorter last part that was later extended shares it.</summary>
    public string Place => $"c{Condition:D5}-r{First:D9}";

    public string Stem => $"{Place}-n{Count}";

    public bool Holds(Part other) => other.First >= First && other.First < First + Count;

    public override string ToString() => $"condition {Condition}, repetitions {First} to {First + Count - 1}";
}

/// <summary>A part's columns of doubles. The thresholds come last.</summary>
internal enum Figure
{
    Rho,
    StandardError,
    Lower,
    Upper,

    // A questionnaire's. All but the first are the same for each entry of a matrix.
    TrueRho,
    Definite,
    Recall,
    FalseFlag,

    // Those of polyserial fits.
    PointPolyserial,
    Mu,
    Sigma2,

    /// <summary>Between the estimated and the true θ, in degrees; missing where a level was not drawn.</summary>
    Angle,
    Objective,

    /// <summary>All are missing where a level was not drawn.</summary>
    FirstThreshold,
}

/// <summary>
/// A part's fits, column by column as they are stored. Each thread writes its own rows, and the arrays serve one part
/// after another. As objects, the rows under way would keep the garbage collector busy, which stops every thread.
/// </summary>
internal sealed class PartRows(int thresholds)
{
    /// <summary>A NaN that no arithmetic gives.</summary>
    public const long MissingBits = 0x7FF8_0000_0000_0A0A;

    private double[] _figures = [];

    public int Count { get; private set; }

    public int Thresholds => thresholds;

    public int[] Cells { get; private set; } = [];

    public int[] Repetitions { get; private set; } = [];

    /// <summary>The columns of a questionnaire's entry, counted from 1.</summary>
    public int[] Firsts { get; private set; } = [];

    public int[] Seconds { get; private set; } = [];

    public FitStatus[] Statuses { get; private set; } = [];

    public bool[] Fallbacks { get; private set; } = [];

    public int[] Evaluations { get; private set; } = [];

    public string[] Backends { get; private set; } = [];

    public double? this[Figure figure, int row]
    {
        get =>
            _figures[((int)figure * Count) + row] is var value && BitConverter.DoubleToInt64Bits(value) != MissingBits
                ? value
                : null;
        set => _figures[((int)figure * Count) + row] = value ?? BitConverter.Int64BitsToDouble(MissingBits);
    }

    public Memory<double> Column(Figure figure) => _figures.AsMemory((int)figure * Count, Count);

    /// <summary>Makes room for so many rows, which hold anything until they are written.</summary>
    public PartRows Resize(int count)
    {
        if (Cells.Length < count)
        {
            _figures = GC.AllocateUninitializedArray<double>(((int)Figure.FirstThreshold + thresholds) * count);
            Cells = new int[count];
            Repetitions = new int[count];
            Firsts = GC.AllocateUninitializedArray<int>(count);
            Seconds = GC.AllocateUninitializedArray<int>(count);
            Evaluations = new int[count];
            Statuses = new FitStatus[count];
            Fallbacks = new bool[count];
            Backends = new string[count];
        }

        Count = count;
        return this;
    }
}

/// <summary>One fit of one repetition: a row of a part, which is valid until the part's arrays are reused.</summary>
internal readonly record struct RepetitionFit(PartRows Part, int Row)
{
    public int Cell => Part.Cells[Row];

    public FitStatus Status => Part.Statuses[Row];

    public string Backend => Part.Backends[Row];

    public double? this[Figure figure] => Part[figure, Row];
}
