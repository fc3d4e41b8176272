
namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// Whether x on its own is so far from normal that no estimator can be trusted. It reads quantiles only, so a few
/// outliers do not trip it. Each sign must be both large and beyond chance.
/// </summary>
internal static class MarginCheck
{
    public const string Skewed = "skewed_x";
    public const string Floored = "floored_x";
    public const string Tied = "tied_x";
    public const string TwoHumped = "two_humped_x";

    private const int LeastRows = 20;

    // In standard errors. A normal x passes this about once in 300 samples.
    private const double BeyondChance = 2.9;

    // The skew of a lognormal whose logarithm has an SD of ¼, which biases ρ by under 2%.
    private const double LeastSkew = 0.16;

    // A cluster is taken to be worth at most this many independent rows.
    private const int RowsPerCluster = 2;

    private static Phrase OrdinalAdvice =>
        $"No transform undoes so many ties: cut x into levels, and take the polychoric correlation"
        + $"{Remedy.Aside(Setting.Ordinal)}.";

    /// <summary>The gravest fault of a column that has had this transform; null where it has none.</summary>
    public static Warning? Run(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> weights,
        bool areFrequencies,
        int clusters,
        Transform transform
    )
    {
        var all = Quantiles.Of(x, weights, areFrequencies);
        double most = clusters > 0 ? RowsPerCluster * clusters : double.PositiveInfinity;
        if (all.Distinct < 2 || !(Math.Min(all.Rows, most) >= LeastRows))
        {
            return null;
        }

        Quantiles bulk = Fenced(all, 3);
        string name = transform == Transform.Log ? "The logarithm of x" : "x";
        Warning? pile = Pile(bulk, all, Math.Min(bulk.Rows, most), transform == Transform.NormalScores)
            ?? InnerPile(all, Math.Min(all.Rows, most));
        return pile is not null || transform == Transform.NormalScores
            ? pile
            : Humps(all, Math.Min(all.Rows, most), name)
                ?? Skew(bulk, all, Math.Min(bulk.Rows, most), name, mayTakeLog: transform == Transform.None);
    }

    /// <summary>The rows within so many quartile distances of the median. Three are 4σ of a normal.</summary>
    private static Quantiles Fenced(Quantiles all, double distances)
    {
        double median = all.At(0.5);
        double reach = distances * (all.At(0.75) - all.At(0.25));
        return all.Within(median - reach, median + reach) is { Distinct: > 2 } within ? within : all;
    }

    /// <summary>
    /// A floor or ceiling holds more rows than the three values beside it do on average, where a rounded normal's end
    /// holds fewer. Normal scores leave only a large pile to worry about.
    /// </summary>
    private static Warning? Pile(Quantiles bulk, Quantiles all, double n, bool isRanked)
    {
        foreach (bool isTop in (bool[])[false, true])
        {
            Index FromEnd(int rank) => isTop ? ^(rank + 1) : rank;
            int neighbours = Math.Min(3, bulk.Distinct - 1);
            double share = bulk.Share(FromEnd(0)),
                beside = 0;
            for (int rank = 1; rank <= neighbours; rank++)
            {
                beside += bulk.Share(FromEnd(rank)) / neighbours;
            }

            bool standsOut = StandsOut(share, beside, n) || (share - 0.2) * Math.Sqrt(n / 0.16) > BeyondChance;
            if (standsOut && share >= (isRanked ? 0.3 : 0.1))
            {
                string outliers = bulk.Value(FromEnd(0)) == all.Value(FromEnd(0)) ? "" : ", outliers aside";
                return new(
                    Floored,
                    $"x is piled up at its {(isTop ? "highest" : "lowest")} value, which {share:0%} of the "
                        + $"rows share{outliers}. The model takes x to be normal, so rho can be far off. Check that "
                        + $"the value is no code for a missing answer. "
                        + (share < 0.3 ? Wording.ToNormalScores + "." : OrdinalAdvice)
                );
            }
        }

        return null;
    }

    /// <summary>One value that holds far more rows than its neighbours draws a robust fit's σ towards 0.</summary>
    private static Warning? InnerPile(Quantiles all, double n)
    {
        const double Heavy = 0.3;
        for (int rank = 1; all.LargestShare >= Heavy && rank < all.Distinct - 1; rank++)
        {
            double share = all.Share(rank);
            if (share >= Heavy && StandsOut(share, 2 * Math.Max(all.Share(rank - 1), all.Share(rank + 1)), n))
            {
                return new(
                    Tied,
                    $"{share:0%} of the rows share one value of x. The model takes x to be normal, so rho can "
                        + $"be far off, the robust one most of all. "
                        + OrdinalAdvice
                );
            }
        }

        return null;
    }

    /// <summary>
    /// The root of a count has a variance near ¼, and that of a mean of three counts a third of that.
    /// </summary>
    private static bool StandsOut(double share, double beside, double n) =>
        (Math.Sqrt(share) - Math.Sqrt(beside)) * Math.Sqrt(3 * n) > BeyondChance;

    /// <summary>
    /// Looks for a tenth of the rows that lie far more thinly than some 15% on either side. The width of k rows has a
    /// relative variance near 1/k.
    /// </summary>
    private static Warning? Humps(Quantiles all, double n, string name)
    {
        const int Steps = 40,
            Valley = 4,
            Hump = 6;
        double[] q = new double[Steps + 1];
        for (int i = 0; i <= Steps; i++)
        {
            q[i] = all.At((double)i / Steps);
        }

        double heaping = HeapSpacing(all);
        double Width(int hump) => q[hump + Hump] - q[hump];

        // The densest hump that starts at or after each step.
        Span<int> after = stackalloc int[Steps - Hump + 1];
        after[^1] = Steps - Hump;
        for (int i = after.Length - 2; i >= 0; i--)
        {
            after[i] = Width(i) <= Width(after[i + 1]) ? i : after[i + 1];
        }

        double deepest = Math.Max(2, Math.Exp(BeyondChance * Math.Sqrt(Steps * ((1.0 / Valley) + (1.0 / Hump)) / n)));
        (int Left, int Right)? humps = null;
        for (int start = Hump, left = 0; start + Valley + Hump <= Steps; start++)
        {
            left = Width(start - Hump) < Width(left) ? start - Hump : left;
            int right = after[start + Valley];
            double sides = Math.Max(Math.Max(Width(left), Width(right)), heaping) / Hump,
                depth = (q[start + Valley] - q[start]) / Valley / sides;
            if (depth > deepest)
            {
                deepest = depth;
                humps = (left, right);
            }
        }

        return humps is var (low, high)
            ? new(
                TwoHumped,
                $"{name} has two humps, near {Wording.Rounded(q[low + (Hump / 2)])} and "
                    + $"{Wording.Rounded(q[high + (Hump / 2)])}. The model takes it to be normal, so a robust fit may "
                    + $"describe one hump alone. {Wording.ToNormalScores}, or fit the two groups separately."
            )
            : null;
    }

    /// <summary>Where people round to three or more favourite values, no hump is narrower than their spacing.</summary>
    private static double HeapSpacing(Quantiles all)
    {
        const double Heap = 0.05;
        int heaps = 0;
        double last = double.NegativeInfinity;
        double spacing = double.PositiveInfinity;
        for (int rank = 0; all.LargestShare >= Heap && rank < all.Distinct; rank++)
        {
            if (all.Share(rank) >= Heap)
            {
                heaps++;
                spacing = Math.Min(spacing, all.Value(rank) - last);
                last = all.Value(rank);
            }
        }

        return heaps >= 3 ? spacing : 0;
    }

    /// <summary>Kelly's skew, (q₉₀ + q₁₀ − 2·q₅₀)/(q₉₀ − q₁₀), has a standard error of 1.04/√n for a normal.</summary>
    private static Warning? Skew(Quantiles bulk, Quantiles all, double n, string name, bool mayTakeLog)
    {
        static double Kelly(double low, double median, double high) => (high + low - (2 * median)) / (high - low);

        double limit = Math.Max(LeastSkew, BeyondChance * 1.04 / Math.Sqrt(n));
        static double Of(Quantiles x) => Kelly(x.At(0.1), x.At(0.5), x.At(0.9));

        // A true skew remains inside a tighter fence, where a group of near outliers does not.
        double skew = Of(bulk);
        if (!(Math.Abs(skew) > limit && Of(Fenced(all, 2)) * Math.Sign(skew) > 0.6 * limit))
        {
            return null;
        }

        double low = all.ValueAt(0.1);
        double median = all.ValueAt(0.5);
        double high = all.ValueAt(0.9);
        bool logHelps =
            mayTakeLog && all.Value(0) > 0 && Math.Abs(Kelly(Math.Log(low), Math.Log(median), Math.Log(high))) < limit;
        Phrase orLog = $", or take its logarithm{Remedy.Aside(Setting.Transform, "log")}";
        return new(
            Skewed,
            $"{name} is skewed: its 10th, 50th and 90th percentiles are {Wording.Rounded(low)}, "
                + $"{Wording.Rounded(median)} and {Wording.Rounded(high)}. The model takes it to be normal, so any "
                + $"estimator's rho can be biased. {Wording.ToNormalScores}{(logHelps ? orLog : "")}, unless "
                + $"the long tail is a group of faulty rows, which that would hide."
        );
    }
}
