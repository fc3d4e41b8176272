namespace Polyserial.Engine.Matrix.Screening;

/// <summary>Gives each row one p-value for all of its scores, by comparing it with rows of the fitted model.</summary>
internal sealed class RowScreening
{
    /// <summary>The rounds over all pairs that it takes.</summary>
    public const int Rounds = 3;

    // Where more rows are this implausible than chance would give, all are judged by a model without the suspects.
    private const double Implausible = 0.005;
    private const double MostSuspect = 0.05;

    // The rows of one answer that the model expects bend it little, and a model without them expects too few. So it
    // takes more of them to be left out than to be kept out of the model.
    private const double ExcessToSuspect = 1.5;
    private const double ExcessToCondemn = 3;

    // A single such row is also tested alone, at a share of the false alarms.
    private const double OneAnswerHandicap = 2;

    private readonly RepeatedAnswers _repeats;
    private readonly OneAnswerRows _oneAnswer;
    private readonly RowFit[] _fits;

    private RowScreening(ScoredRows rows, RowSignal asked, MatrixMachine machine)
    {
        _repeats = new(rows, rows.Count, machine.Cancellation);
        _oneAnswer = new(rows, _repeats);
        double[] misfits = RowMisfits.Of(rows, machine);
        ScoredSignal[] signals = Score(rows, asked, misfits, machine);
        _fits = [.. rows.Values[..rows.Sample.Rows].Select(own => new RowFit(own, double.NaN, double.NaN))];
        foreach ((int group, int[] own) in rows.Groups.Index())
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            var tests = new JointTest(signals, rows.SimulatedOf(group));
            double deviation = ScoreTail.DeviationOf(misfits.AsSpan(rows.SimulatedOf(group)));
            foreach (int row in own)
            {
                (double p, RowSignal reason) = tests.Judge(row);
                int answer = _repeats.OneAnswerOf(row);
                if (answer > 0 && CountsRepeats(asked) && _oneAnswer.IsImplausible(answer))
                {
                    (p, reason) = (Math.Min(p, OneAnswerHandicap * _oneAnswer.Tail(answer)), RowSignal.Repeats);
                }

                _fits[row] = new(rows.Values[row], misfits[row] / deviation, p)
                {
                    Reason = reason,
                    HasOneAnswer = answer > 0,
                };
            }
        }
    }

    /// <summary>Also gives the rows of one answer that are too many, whatever their p-values.</summary>
    public static (RowFit[] Fits, int[] Bulk) Of(
        MatrixSample sample,
        PairEstimate[] pairs,
        RowSignal signal,
        MatrixMachine machine
    )
    {
        var rows = new ScoredRows(sample, pairs, machine);
        var first = new RowScreening(rows, signal, machine);
        int[] excess = CountsRepeats(signal) ? first._oneAnswer.InExcess(ExcessToSuspect) : [];
        int[] bulk = first.RowsWith(excess.Where(answer => !first._repeats.IsFloor(answer)));
        int[] suspects = [.. first.Suspects(bulk).Union(rows.RowsOfEnds)];
        if (suspects.Length == 0)
        {
            machine.Advance((Rounds - 1L) * pairs.Length);
            return (first._fits, []);
        }

        // A pair that needs those rows for an estimate keeps the one it has.
        PairEstimate[] cleaner = MatrixRun.FitPairs(sample.Without(suspects, machine.Cancellation), machine);
        PairEstimate[] model = [.. cleaner.Zip(pairs, (after, before) => after.Rho is null ? before : after)];
        var second = new RowScreening(new(sample, model, machine), signal, machine);
        second.Condemn(excess);
        return (second._fits, bulk);
    }

    private static bool CountsRepeats(RowSignal asked) => asked is RowSignal.All or RowSignal.Repeats;

    /// <summary>
    /// Real rows vary more about a poorly known model than its own rows do, so their scores are drawn in. The amount
    /// holds the rate of false alarms in simulations of 200 rows of rare symptoms, and vanishes in large samples.
    /// </summary>
    private static double[] AllowForNoise(double[] scores, ScoredRows rows)
    {
        foreach (ref double score in scores.AsSpan(0, rows.Sample.Rows))
        {
            score /= 1 + (0.5 * rows.Noise / (1 + rows.Noise));
        }

        return scores;
    }

    private ScoredSignal[] Score(ScoredRows rows, RowSignal asked, double[] misfits, MatrixMachine machine)
    {
        double[] ScoresOf(RowSignal signal) =>
            signal switch
            {
                RowSignal.Repeats => _repeats.Scores(),
                RowSignal.Likelihood => AllowForNoise(RowLikelihood.Scores(rows, machine), rows),
                _ => AllowForNoise([.. misfits], rows),
            };

        // Random answers are the hardest to find, so most false alarms go to them. Only a number can be wild.
        ScoredSignal Scored(RowSignal signal, double handicap) => new(signal, ScoresOf(signal), handicap);
        if (asked != RowSignal.All)
        {
            return [Scored(asked, 1)];
        }

        ScoredSignal[] ofItems = [Scored(RowSignal.Repeats, 10), Scored(RowSignal.Likelihood, 1)];
        bool hasNumbers = rows.Margins.Any(margin => margin is { IsGrid: true });
        return hasNumbers ? [.. ofItems, Scored(RowSignal.Misfit, 4)] : ofItems;
    }

    /// <summary>
    /// Rows that answer at random weaken even the robust correlations, and so hide each other. The more rows stand out,
    /// the more hide behind them. A bulk of one answer makes the honest rows look random, so it goes first.
    /// </summary>
    private int[] Suspects(int[] bulk)
    {
        int[] Below(double p) => [.. Enumerable.Range(0, _fits.Length).Where(row => _fits[row].PValue < p)];
        int[] unlikely = Below(Implausible);
        double judged = _fits.Count(fit => fit.Values >= 2);
        double excess = unlikely.Except(bulk).Count() - (Implausible * judged);
        bool areMany = excess > 2 * Math.Sqrt(Implausible * judged * (1 + (judged / ScoredRows.Simulated)));
        bool isBulkHidden = 2 * bulk.Except(unlikely).Count() > bulk.Length;
        double level = Math.Clamp(3 * excess / judged, Implausible, MostSuspect);
        return areMany && !isBulkHidden ? [.. bulk.Union(Below(level))] : bulk;
    }

    private int[] RowsWith(IEnumerable<int> answers)
    {
        HashSet<int> wanted = [.. answers];
        return [.. Enumerable.Range(0, _fits.Length).Where(row => wanted.Contains(_repeats.OneAnswerOf(row)))];
    }

    /// <summary>The rows of those answers that are implausible get the p-value of their number.</summary>
    private void Condemn(int[] answers)
    {
        int[] implausible = Array.FindAll(answers, _oneAnswer.IsImplausible);
        double p = _oneAnswer.PValue(implausible, ExcessToCondemn);
        foreach (int row in RowsWith(implausible).Where(row => p < _fits[row].PValue))
        {
            _fits[row] = _fits[row] with { PValue = p, Reason = RowSignal.Repeats };
        }
    }
}
