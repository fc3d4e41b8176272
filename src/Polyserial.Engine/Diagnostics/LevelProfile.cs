using ChiSquared = MathNet.Numerics.Distributions.ChiSquared;

namespace Polyserial.Engine.Diagnostics;

/// <summary>
/// The mean of some score in each level of an ordinal column. Under the model it rises or falls with the levels, so the
/// data themselves show a level that is not where its code or label put it. All rows are added before it is read.
/// </summary>
internal sealed class LevelProfile(int levels)
{
    public const string Code = "level_out_of_order";

    /// <summary>No level is blamed for less <see cref="Disorder"/> than this, which is 1.65².</summary>
    public const double LeastDisorder = 2.7;

    // With fewer rows outside the commonest level, as above a floor, their means are far from normal.
    private const int LeastUncommonRows = 30;

    private const double FalseAlarms = 0.001;
    private const double LeastLostShare = 0.08;

    private readonly double[] _counts = new double[levels];
    private readonly double[] _sums = new double[levels];
    private readonly double[] _squares = new double[levels];
    private double? _residual;

    /// <summary>For a score that is unrelated to the levels, this is χ² on one degree of freedom fewer.</summary>
    public double Strength => Residual is > 0 and < double.MaxValue ? Between / Residual : 0;

    public bool IsInOrder => Disorder == 0;

    /// <summary>The squared steps between neighbours that run against the others, in standard errors.</summary>
    public double Disorder
    {
        get
        {
            (double up, double down) = (0, 0);
            for (int level = 0, last = -1; level < levels; level++)
            {
                if (_counts[level] > 0 && last >= 0)
                {
                    double step = Mean(level) - Mean(last);
                    (step > 0 ? ref up : ref down) += step * step / ((1 / _counts[level]) + (1 / _counts[last]));
                }

                last = _counts[level] > 0 ? level : last;
            }

            return Math.Min(up, down) is > 0 and double squares ? squares / Residual : 0;
        }
    }

    /// <summary>The sum of squares between the levels.</summary>
    public double Between => BetweenOf(_counts, _sums);

    private int[] Used => field ??= [.. Enumerable.Range(0, levels).Where(level => _counts[level] > 0)];

    private double Centre => _sums.Sum() / _counts.Sum();

    /// <summary>
    /// The variance within a level. Where most rows are at a floor they hardly vary, and would make the others' means
    /// look far surer than they are.
    /// </summary>
    private double Residual =>
        _residual ??= Math.Max(Within(without: -1), Within(without: Array.IndexOf(_counts, _counts.Max())));

    /// <summary>
    /// Whether the best monotone fits lose more than chance would in any of so many columns, and a real share of what
    /// lies between the levels. A loss over its residual variance is at most χ² on two degrees of freedom fewer than
    /// there are levels.
    /// </summary>
    public static bool BreakOrder(LevelProfile[] profiles, int columns = 1, int[]? without = null)
    {
        double lost = 0;
        double between = 0;
        int freedom = 0;
        foreach (LevelProfile profile in profiles.Where(profile => profile.Residual is > 0 and < double.MaxValue))
        {
            int[] kept = without is null ? profile.Used : [.. profile.Used.Except(without)];
            lost += Math.Min(profile.Loss(1, kept), profile.Loss(-1, kept)) / profile.Residual;
            between += profile.Strength;
            freedom += Math.Max(0, kept.Length - 2);
        }

        return freedom > 0
            && lost > LeastLostShare * between
            && ChiSquared.CDF(freedom, lost) > 1 - (FalseAlarms / Math.Sqrt(columns));
    }

    public static double BetweenOf(ReadOnlySpan<double> counts, ReadOnlySpan<double> sums)
    {
        (double squares, double sum, double count) = (0, 0, 0);
        for (int level = 0; level < counts.Length; level++)
        {
            squares += counts[level] > 0 ? sums[level] * sums[level] / counts[level] : 0;
            (sum, count) = (sum + sums[level], count + counts[level]);
        }

        return count > 0 ? squares - (sum * sum / count) : 0;
    }

    /// <summary>Between the thresholds a and b, a level of share π has the mean (φ(a) − φ(b))/π.</summary>
    public static double[] LatentMeans(double[] counts)
    {
        double[] means = new double[counts.Length];
        double total = counts.Sum();
        double below = 0;
        double density = 0;
        for (int level = 0; level < counts.Length; level++)
        {
            below += counts[level] / total;
            double next = below is > 0 and < 1 - 1e-12 ? Normal.Density(Normal.Quantile(below)) : 0;
            means[level] = counts[level] > 0 ? (density - next) * total / counts[level] : 0;
            density = next;
        }

        return means;
    }

    /// <summary>Adds these rows of a column of levels, but not one that lacks its level or its score.</summary>
    public void Add(byte[] column, ReadOnlySpan<int> rows, ReadOnlySpan<float> scores, ReadOnlySpan<double> counts)
    {
        Span<double> inLevels = _counts;
        Span<double> sums = _sums.AsSpan(0, inLevels.Length);
        Span<double> squares = _squares.AsSpan(0, inLevels.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            int level = column[rows[i]];
            if (level < inLevels.Length && !float.IsNaN(scores[i]))
            {
                double weighted = counts[i] * scores[i];
                inLevels[level] += counts[i];
                sums[level] += weighted;
                squares[level] += weighted * scores[i];
            }
        }
    }

    public void Add(int level, double score, double count)
    {
        _counts[level] += count;
        _sums[level] += count * score;
        _squares[level] += count * score * score;
    }

    /// <summary>Positive where the two profiles' means go together.</summary>
    public double Agreement(LevelProfile other) =>
        Used.Intersect(other.Used)
            .Sum(level => _counts[level] * (Mean(level) - Centre) * (other.Mean(level) - other.Centre));

    /// <summary>
    /// The levels that have rows, by their means. No data tell which end is high, so most rows keep their order.
    /// </summary>
    public int[] ByMean()
    {
        int direction = RowsIn(InOrder(1)) >= RowsIn(InOrder(-1)) ? 1 : -1;
        return [.. Used.OrderBy(level => direction * Mean(level))];
    }

    /// <summary>Whether each level's mean differs from that of the next in <see cref="ByMean"/> beyond doubt.</summary>
    public bool OrdersEachLevel()
    {
        int[] order = ByMean();
        bool Differ(int one, int next) => Math.Abs(Mean(one) - Mean(next)) > 2.5 * Error(one, next);
        return !order.Zip(order[1..], Differ).Contains(false);
    }

    /// <summary>The levels that are out of order; none, unless the order is broken or an end has strayed.</summary>
    public int[] Blamed(bool isBroken)
    {
        if ((!isBroken && Disorder < LeastDisorder) || _counts.Sum() - _counts.Max() < LeastUncommonRows)
        {
            return [];
        }

        // Those with the fewest rows, without which the others are in order. A common end is never the one that
        // strayed: the rare levels beside it are then too few to give a direction.
        int[] kept = ((int[][])[InOrder(1), InOrder(-1)]).MaxBy(RowsIn)!;
        int[] misplaced = [.. Used.Except(kept)];
        foreach (int end in (int[])[Used[0], Used[^1]])
        {
            if (_counts[end] <= 3 * RowsIn(misplaced) && HasStrayed(end))
            {
                return misplaced.Contains(end) ? misplaced : [end];
            }
        }

        return isBroken || (misplaced.Length > 1 && StrayTogether(misplaced, kept)) ? misplaced : [];
    }

    /// <summary>Whether several levels at one end have strayed, taken as one.</summary>
    private bool StrayTogether(int[] misplaced, int[] kept)
    {
        var merged = new LevelProfile(levels);
        foreach (int level in Used)
        {
            int place = misplaced.Contains(level) ? misplaced[0] : level;
            merged._counts[place] += _counts[level];
            merged._sums[place] += _sums[level];
            merged._squares[place] += _squares[level];
        }

        return (misplaced[0] > kept[^1] || misplaced[^1] < kept[0]) && merged.HasStrayed(misplaced[0]);
    }

    /// <summary>
    /// Whether an end of the scale looks like a code for "no answer". It may be too rare to break the order by much.
    /// But the model puts a rare end far out, and such a level lies near the centre.
    /// </summary>
    private bool HasStrayed(int end)
    {
        if (Used.Length < 3 || !(Residual > 0))
        {
            return false;
        }

        (int neighbour, int[] others) = end == Used[0] ? (Used[1], Used[1..]) : (Used[^2], Used[..^1]);

        // The means are linear in the latent variable's mean within each level. The others give that line's slope.
        double[] latent = LatentMeans(_counts);
        double rows = others.Sum(level => _counts[level]);
        double middle = others.Sum(level => _counts[level] * latent[level]) / rows;
        double slope =
            others.Sum(level => _sums[level] * (latent[level] - middle))
            / others.Sum(level => _counts[level] * Math.Pow(latent[level] - middle, 2));
        double expected = slope * (latent[end] - latent[neighbour]);

        double outward = Math.Sign(double.IsNaN(expected) ? 0 : expected);
        double inward = outward * (Mean(neighbour) - Mean(end));
        double error = Error(end, neighbour);
        bool isOnTheWrongSide = inward > 1.65 * error && inward > 0.5 * Math.Abs(Mean(neighbour) - Centre);

        // The rare end of a real item is often a little flat, so the gap has to be large as well as certain.
        return isOnTheWrongSide && inward + Math.Abs(expected) > Math.Max(5 * error, 0.75 * Math.Sqrt(Residual));
    }

    private double Mean(int level) => _sums[level] / _counts[level];

    private double Error(int one, int other) => Math.Sqrt(Residual * ((1 / _counts[one]) + (1 / _counts[other])));

    private double RowsIn(int[] some) => some.Sum(level => _counts[level]);

    private double Within(int without)
    {
        (double squares, double freedom) = (0, 0);
        for (int level = 0; level < levels; level++)
        {
            if (level != without && _counts[level] > 0)
            {
                squares += _squares[level] - (_sums[level] * Mean(level));
                freedom += _counts[level] - 1;
            }
        }

        return freedom > 0 ? squares / freedom : 0;
    }

    /// <summary>The levels with most rows whose means run this way, or fall back by less than their error.</summary>
    private int[] InOrder(int direction)
    {
        List<int[]> best = [];
        foreach (int level in Used)
        {
            bool Precedes(int other) => direction * (Mean(other) - Mean(level)) < Error(other, level);
            best.Add([.. best.Where(run => Array.TrueForAll(run, Precedes)).MaxBy(RowsIn) ?? [], level]);
        }

        return best.MaxBy(RowsIn) ?? [];
    }

    /// <summary>The squares that means lose by running one way. Neighbours that violate it are pooled.</summary>
    private double Loss(int direction, int[] kept)
    {
        var pools = new Stack<(double Count, double Mean)>();
        double loss = 0;
        foreach (int level in kept)
        {
            double count = _counts[level];
            double mean = direction * Mean(level);
            while (pools.TryPeek(out var last) && last.Mean > mean)
            {
                pools.Pop();
                loss += count * last.Count / (count + last.Count) * Math.Pow(last.Mean - mean, 2);
                mean = ((count * mean) + (last.Count * last.Mean)) / (count + last.Count);
                count += last.Count;
            }

            pools.Push((count, mean));
        }

        return loss;
    }
}
