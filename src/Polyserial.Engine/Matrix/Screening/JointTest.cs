namespace Polyserial.Engine.Matrix.Screening;

/// <summary>Each row's score by one signal.</summary>
/// <param name="Reason">What a high score means.</param>
/// <param name="Scores">Those of the sample's rows, and then of the simulated ones.</param>
/// <param name="Handicap">What its p-values are multiplied by, which shares the false alarms among signals.</param>
internal sealed record ScoredSignal(RowSignal Reason, double[] Scores, double Handicap);

/// <summary>
/// The least of several p-values, each times its handicap, is itself a score, whose p-value the simulated rows give.
/// </summary>
internal sealed class JointTest
{
    // Below this, too few simulated rows are left to say how much testing several times raises a p-value.
    private const double LeastCounted = 0.005;

    // The first signal is the plainest reason, so it stands wherever it is this rare.
    private const double Telling = 0.0025;

    private readonly ScoredSignal[] _signals;
    private readonly ScoreTail[] _tails;
    private readonly ScoreTail? _ofLeast;

    public JointTest(ScoredSignal[] signals, Range simulated)
    {
        _signals = signals;
        _tails = Array.ConvertAll(signals, signal => new ScoreTail(signal.Scores.AsSpan(simulated)));
        if (signals.Length > 1)
        {
            double[] scores = new double[ScoredRows.Simulated];
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] = ScoreOf(Least(simulated.Start.Value + i).PValue);
            }

            _ofLeast = new(scores);
        }
    }

    public (double PValue, RowSignal Reason) Judge(int row)
    {
        (double least, int signal) = Least(row);
        double counted = Math.Max(least, LeastCounted);
        double joint = _ofLeast is null ? least : Math.Max(_ofLeast.PValue(ScoreOf(counted)) / counted, 1) * least;
        return (Math.Min(joint, 1), _signals[_tails[0].PValue(_signals[0].Scores[row]) <= Telling ? 0 : signal].Reason);
    }

    // The root spreads the small p-values over many bins.
    private static double ScoreOf(double pValue) => -Math.Sqrt(pValue);

    private double PValue(int signal, int row) =>
        _signals[signal].Handicap * _tails[signal].PValue(_signals[signal].Scores[row]);

    private (double PValue, int Signal) Least(int row)
    {
        (double PValue, int Signal) least = (double.MaxValue, 0);
        for (int signal = 0; signal < _signals.Length; signal++)
        {
            double own = PValue(signal, row);
            least = own < least.PValue ? (own, signal) : least;
        }

        return least;
    }
}
