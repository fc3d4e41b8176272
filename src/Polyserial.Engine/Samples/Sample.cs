namespace Polyserial.Engine.Samples;

/// <summary>Why a sample cannot be fitted.</summary>
internal sealed record Defect(FitStatus Status, Phrase Reason);

/// <summary>
/// A data set as the kernels want it: grouped by level, centred, with weights that sum to 1. It is prepared once for
/// all estimators, and its memory is reused for the next data set.
/// </summary>
internal sealed class Sample
{
    private double[] _shares = [];
    private double[] _varianceWeights = [];
    private Spread? _moments;

    public PointSet Points { get; } = new();

    public int Categories => Points.Categories;

    /// <summary>
    /// The value of y for each category. Results keep the array, so it is replaced and never changed.
    /// </summary>
    public int[] Levels { get; private set; } = [];

    public double[]? Scores { get; set; }

    public long N { get; set; }

    public int Dropped { get; private set; }

    public Defect? Defect { get; set; }

    /// <summary>What was taken off every x, so that a large offset costs μ no precision.</summary>
    public double Center { get; private set; }

    /// <summary>Location and scale of the majority of the centred x.</summary>
    public Spread Bulk { get; private set; }

    /// <summary>Mean and standard deviation of the centred x.</summary>
    public Spread Moments => _moments ??= PointStatistics.Moments(Points, Bulk);

    /// <summary>1 or −1 where x sorts the levels without overlap, in that direction; otherwise 0.</summary>
    public int Separation { get; private set; }

    public bool HasSamplingWeights { get; private set; }

    /// <summary>Each category's share of the weight.</summary>
    public ReadOnlySpan<double> Shares => _shares.AsSpan(0, Categories);

    /// <summary>With sampling weights: what each point's squared influence counts for in a variance.</summary>
    public Span<double> VarianceWeights => _varianceWeights.AsSpan(0, Points.X.Length);

    /// <summary>Starts a new sample. Fill <see cref="Points"/>, then call <see cref="Finish"/>.</summary>
    public void Begin(ReadOnlySpan<int> levels, ReadOnlySpan<int> counts, long n, int dropped, bool hasSamplingWeights)
    {
        if (!levels.SequenceEqual(Levels))
        {
            Levels = levels.ToArray();
        }

        N = n;
        Dropped = dropped;
        HasSamplingWeights = hasSamplingWeights;
        Defect = null;
        Scores = null;
        _moments = null;
        Points.Layout(counts);
        if (hasSamplingWeights)
        {
            Buffers.Reserve(ref _varianceWeights, Points.X.Length).Clear();
        }
    }

    public void Reject(Defect defect)
    {
        Begin([], [], 0, 0, hasSamplingWeights: false);
        Defect = defect;
    }

    /// <summary>
    /// Finds the bulk of x and centres on it; or, for points drawn from a parent, takes over the parent's.
    /// </summary>
    public void Finish(Sample? parent = null)
    {
        Points.Pad();
        Extent extent = Survey();
        Defect = FindDefect(extent);
        if (Defect is not null)
        {
            return;
        }

        if (parent is not null)
        {
            Center = parent.Center;
            Bulk = parent.Bulk;
            return;
        }

        Spread bulk = ShortestHalf.Find(Points, extent);
        PointStatistics.Shift(Points, -bulk.Location);
        Center = bulk.Location;
        Bulk = bulk with { Location = 0 };
    }

    private Extent Survey()
    {
        Span<double> shares = Buffers.Reserve(ref _shares, Categories);
        Extent all = Extent.Empty,
            previous = default;
        bool rises = true,
            falls = true;
        for (int k = 0; k < Categories; k++)
        {
            (Extent own, shares[k]) = PointStatistics.Survey(Points, k);
            rises &= k == 0 || previous.Max <= own.Min;
            falls &= k == 0 || previous.Min >= own.Max;
            all = new(Math.Min(all.Min, own.Min), Math.Max(all.Max, own.Max));
            previous = own;
        }

        Separation =
            rises ? 1
            : falls ? -1
            : 0;
        return all;
    }

    private Defect? FindDefect(Extent extent)
    {
        int parameters = Psi.Length(Math.Max(Categories, 2));
        return N == 0
                ? new(FitStatus.TooLittleData, "No row has both x and y. Check the columns and their missing values.")
            : Categories == 1
                ? new(FitStatus.NoVariation, "y has only one level, and a correlation needs at least two.")
            : extent.Min == extent.Max
                ? new(FitStatus.NoVariation, "x is constant, and a correlation needs it to vary.")
            : N <= parameters
                ? new(
                    FitStatus.TooLittleData,
                    $"{N} rows are too few for the {parameters} parameters of {Categories} levels. "
                        + $"Add rows or merge levels."
                )
            : null;
    }
}
