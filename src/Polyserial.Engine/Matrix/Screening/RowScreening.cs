namespace Polyserial.Engine.Matrix;

/// <summary>Gives each row one p-value for all of its scores, by comparing it with rows of the fitted model.</summary>
internal static class RowScreening
{
    // Rows this implausible are kept out of the model that all rows are then judged by.
    private const double Suspect = 0.005;

    /// <summary>The rounds over all pairs that it takes.</summary>
    public static int RoundsFor(RowSignal signal) => signal == RowSignal.Misfit ? 1 : 3;

    /// <summary>Also gives the rows that repeat one answer in bulk, whatever their p-values.</summary>
    public static (RowFit[] Fits, int[] Bulk) Of(
        MatrixSample sample,
        PairEstimate[] pairs,
        RowSignal signal,
        MatrixMachine machine
    )
    {
        var rows = new ScoredRows(sample, pairs, machine);
        RowFit[] fits = Judge(rows, signal, machine);
        int[] InBulk(bool withEnds) =>
            signal == RowSignal.Misfit ? [] : RepeatedAnswers.InBulk(rows, withEnds, machine.Cancellation);

        // Rows that answer at random weaken even the robust correlations, and so hide each other. A bulk of one middle
        // answer makes the honest rows look like that, so it goes first.
        int[] middle = InBulk(withEnds: false);
        int[] bulk = [.. middle.Union(InBulk(withEnds: true))];
        bool IsFound(int row) => fits[row].PValue < Suspect;
        int[] unlikely = [.. Enumerable.Range(0, fits.Length).Where(IsFound)];
        int[] suspects = 2 * middle.Count(IsFound) < middle.Length ? middle : unlikely;
        double byChance = Suspect * fits.Count(fit => fit.Values >= 2);
        if (signal == RowSignal.Misfit || suspects.Length <= byChance + (3 * Math.Sqrt(byChance)))
        {
            machine.Advance((RoundsFor(signal) - 1L) * pairs.Length);
            return (fits, bulk);
        }

        // A pair that needs those rows for an estimate keeps the one it has.
        PairEstimate[] cleaner = MatrixRun.FitPairs(sample.Without(suspects, machine.Cancellation), machine);
        PairEstimate[] model = [.. cleaner.Zip(pairs, (after, before) => after.Rho is null ? before : after)];
        return (Judge(new(sample, model, machine), signal, machine), bulk);
    }

    private static RowFit[] Judge(ScoredRows rows, RowSignal asked, MatrixMachine machine)
    {
        double[] misfits = RowMisfits.Of(rows, machine);
        RowSignal[] signals =
            asked == RowSignal.All ? [RowSignal.Repeats, RowSignal.Likelihood, RowSignal.Misfit] : [asked];

        // Random answers are the hardest to find and wild numbers the easiest, so the false alarms are shared so.
        double[] handicaps = asked == RowSignal.All ? [2, 1, 4] : [1];
        double[][] scores = Array.ConvertAll(signals, signal =>
            signal switch
            {
                RowSignal.Repeats => RepeatedAnswers.Of(rows, machine.Cancellation),
                RowSignal.Likelihood => AllowForNoise(JointSurprise.Of(rows, machine), rows),
                _ => asked == RowSignal.Misfit ? misfits : AllowForNoise(misfits, rows),
            }
        );
        RowFit[] fits = [.. rows.Values[..rows.Sample.Rows].Select(own => new RowFit(own, double.NaN, double.NaN))];
        foreach ((int group, int[] own) in rows.Groups.Index())
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            var tests = new JointTest(scores, handicaps, rows.SimulatedOf(group));
            double deviation = ScoreTail.DeviationOf(misfits.AsSpan(rows.SimulatedOf(group)));
            foreach (int row in own)
            {
                (double p, int reason) = tests.Judge(row);
                fits[row] = new(rows.Values[row], misfits[row] / deviation, p) { Reason = signals[reason] };
            }
        }

        return fits;
    }

    /// <summary>
    /// Real rows vary more about a poorly known model than its own rows do, so their scores are drawn in. The amount
    /// holds the rate of false alarms in simulations of 200 rows of rare symptoms, and vanishes in large samples.
    /// </summary>
    private static double[] AllowForNoise(double[] scores, ScoredRows rows)
    {
        double factor = 1 + (0.3 * rows.Noise / (1 + rows.Noise));
        return [.. scores.Select((score, row) => row < rows.Sample.Rows ? score / factor : score)];
    }

    /// <summary>
    /// The least of several p-values, each times its handicap, is itself a score, whose p-value the simulated rows
    /// give.
    /// </summary>
    private sealed class JointTest
    {
        // Below this, too few simulated rows are left to say how much testing several times raises a p-value.
        private const double LeastCounted = 0.005;

        // The first score is the plainest reason, so it stands wherever it is this rare.
        private const double Telling = 0.005;

        private readonly double[][] _scores;
        private readonly double[] _handicaps;
        private readonly ScoreTail[] _tails;
        private readonly ScoreTail? _ofLeast;

        public JointTest(double[][] scores, double[] handicaps, Range simulated)
        {
            _handicaps = handicaps;
            _scores = scores;
            _tails = Array.ConvertAll(scores, own => new ScoreTail(own[simulated]));
            IEnumerable<int> rows = Enumerable.Range(simulated.Start.Value, ScoredRows.Simulated);
            _ofLeast = scores.Length == 1 ? null : new([.. rows.Select(row => -PValues(row).Min())]);
        }

        /// <summary>The p-value, and which score is its reason.</summary>
        public (double PValue, int Reason) Judge(int row)
        {
            double[] each = PValues(row);
            double least = each.Min();
            double counted = Math.Max(least, LeastCounted);
            double joint = _ofLeast is null ? least : Math.Max(_ofLeast.PValue(-counted) / counted, 1) * least;
            return (Math.Min(joint, 1), each[0] <= Telling ? 0 : Array.IndexOf(each, least));
        }

        private double[] PValues(int row) =>
            [.. _tails.Select((tail, i) => _handicaps[i] * tail.PValue(_scores[i][row]))];
    }
}

/// <summary>The share of simulated scores that are at least as high as a given one.</summary>
internal sealed class ScoreTail
{
    // Beyond the highest few, p-values follow an exponential tail that is fitted to the highest hundredth.
    private const int LeastCount = 10;
    private const int TailRows = ScoredRows.Simulated / 100;

    // Sums of the same terms may differ by rounding, and must count as ties.
    private const double Tie = 1e-9;

    private readonly double[] _sorted;
    private readonly double _tail;

    /// <summary>Takes the array over.</summary>
    public ScoreTail(double[] simulated)
    {
        _sorted = simulated;
        Array.Sort(_sorted);
        _tail = Math.Max(_sorted[^TailRows..].Average() - _sorted[^(TailRows + 1)], 0.2 * DeviationOf(_sorted));
    }

    /// <summary>For scores whose mean is about 0.</summary>
    public static double DeviationOf(ReadOnlySpan<double> scores) =>
        Math.Max(Math.Sqrt(LongSpans.Dot(scores, scores) / scores.Length), Tie);

    public double PValue(double score)
    {
        double beyond = score - Tie - _sorted[^LeastCount];
        int found = _sorted.AsSpan().BinarySearch(score - Tie);
        double count =
            beyond > 0 ? LeastCount * Math.Exp(-beyond / _tail) : _sorted.Length - (found < 0 ? ~found : found);
        return count / _sorted.Length;
    }
}
