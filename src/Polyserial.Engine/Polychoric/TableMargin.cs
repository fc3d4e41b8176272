namespace Polyserial.Engine.Polychoric;

/// <summary>One side of a table, with the levels that the search has not given up.</summary>
internal sealed class TableMargin
{
    public const int BelowAll = -1;
    public const int AboveAll = -2;

    // At this share of its observed size, a level that is still shrinking has no say left in ρ.
    private const double Vanished = 1e-3;

    private int _levels;

    /// <summary>The observed share of every level.</summary>
    public double[] Shares { get; } = new double[ModelParameters.MaxLevels];

    /// <summary>The levels that the model still gives a probability.</summary>
    public List<int> Kept { get; } = [];

    private int Thresholds => Kept.Count - 1;

    public void KeepAll(int levels)
    {
        _levels = levels;
        Kept.Clear();
        Kept.AddRange(Enumerable.Range(0, levels));
    }

    /// <summary>
    /// Gives up a level that has all but vanished, where the loss would fall if it shrank further. That is the limit
    /// which its threshold is running to. Returns the threshold that goes with it, or −1.
    /// </summary>
    public int GiveUp(int k, double probability, ReadOnlySpan<double> gradient)
    {
        double onGrowth = (k < Thresholds ? gradient[k] : 0) - (k > 0 ? gradient[k - 1] : 0);
        if (probability >= Vanished * Shares[Kept[k]] || onGrowth < 0)
        {
            return -1;
        }

        Kept.RemoveAt(k);
        return Math.Min(k, Thresholds);
    }

    /// <summary>
    /// Which parameter each threshold is, counted from the first of this side. A level that was given up lies
    /// between equal thresholds, or beyond an infinite one at the end of the scale.
    /// </summary>
    public int[] Places(int first)
    {
        int[] all = new int[_levels - 1];
        for (int k = 0, passed = 0; k < all.Length; k++)
        {
            passed += passed < Kept.Count && Kept[passed] == k ? 1 : 0;
            all[k] =
                passed == 0 ? BelowAll
                : passed == Kept.Count ? AboveAll
                : first + passed - 1;
        }

        return all;
    }
}
