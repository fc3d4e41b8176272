namespace Polyserial.Engine.Polychoric;

/// <summary>One side of a table: the levels that occur, and those that the fit has not given up.</summary>
internal sealed class TableMargin
{
    public const int BelowAll = -1;
    public const int AboveAll = -2;

    // At this share of its observed size, a level that is still shrinking has no say left in ρ.
    private const double Vanished = 1e-3;

    private readonly double[] _shares = new double[ModelParameters.MaxLevels];

    /// <summary>The ranks of the levels that occur.</summary>
    public List<int> Present { get; } = [];

    /// <summary>The ranks of the levels that the model still gives a probability.</summary>
    public List<int> Kept { get; } = [];

    public int Thresholds => Kept.Count - 1;

    /// <summary>The share of the rows that lie outside the commonest level.</summary>
    public double Uncommon { get; private set; }

    public void Load(CrossTable table, bool isFirst)
    {
        int own = (isFirst ? table.First : table.Second).Levels.Length;
        int other = (isFirst ? table.Second : table.First).Levels.Length;
        Present.Clear();
        Uncommon = 1;
        for (int level = 0; level < own; level++)
        {
            double sum = 0;
            for (int across = 0; across < other; across++)
            {
                sum += isFirst ? table[level, across] : table[across, level];
            }

            _shares[level] = sum / table.Total;
            Uncommon = Math.Min(Uncommon, 1 - _shares[level]);
            if (sum > 0)
            {
                Present.Add(level);
            }
        }

        KeepAll();
    }

    public void KeepAll()
    {
        Kept.Clear();
        Kept.AddRange(Present);
    }

    /// <summary>Writes the thresholds that the margin gives, and each level's mean of the latent normal.</summary>
    public void WriteStart(Span<double> thresholds, Span<double> means)
    {
        double below = 0,
            densityBelow = 0;
        for (int k = 0; k < Kept.Count; k++)
        {
            double density = 0;
            below += _shares[Kept[k]];
            if (k < thresholds.Length)
            {
                thresholds[k] = Normal.Quantile(Math.Clamp(below, 1e-16, 1 - 1e-16));
                density = Normal.Density(thresholds[k]);
            }

            means[k] = (densityBelow - density) / _shares[Kept[k]];
            densityBelow = density;
        }
    }

    public double VarianceOf(ReadOnlySpan<double> means)
    {
        double variance = 0;
        for (int k = 0; k < Kept.Count; k++)
        {
            variance += _shares[Kept[k]] * means[k] * means[k];
        }

        return variance;
    }

    /// <summary>
    /// Gives up a level that has all but vanished, where the loss would fall if it shrank further. That is the limit
    /// which its threshold is running to. Returns the threshold that goes with it, or −1.
    /// </summary>
    public int GiveUp(int k, double probability, ReadOnlySpan<double> gradient)
    {
        double onGrowth = (k < Thresholds ? gradient[k] : 0) - (k > 0 ? gradient[k - 1] : 0);
        if (probability >= Vanished * _shares[Kept[k]] || onGrowth < 0)
        {
            return -1;
        }

        Kept.RemoveAt(k);
        return Math.Min(k, Thresholds);
    }

    /// <summary>
    /// Which parameter each threshold between the levels that occur is, counted from the first of this side. A level
    /// that was given up lies between equal thresholds, or beyond an infinite one at the end of the scale.
    /// </summary>
    public int[] Places(int first)
    {
        int[] all = new int[Present.Count - 1];
        for (int k = 0, passed = 0; k < all.Length; k++)
        {
            passed += passed < Kept.Count && Kept[passed] == Present[k] ? 1 : 0;
            all[k] =
                passed == 0 ? BelowAll
                : passed == Kept.Count ? AboveAll
                : first + passed - 1;
        }

        return all;
    }
}
