using MathNet.Numerics;

namespace Polyserial.Engine.Matrix.Screening;

/// <summary>
/// The rows that give one answer throughout, beside those that the model expects. On a short scale, or where they bend
/// the model, none stands out alone, but their number does.
/// </summary>
internal sealed class OneAnswerRows
{
    // An answer that the model gives throughout to this share of rows is plausible.
    private const double Plausible = 0.01;

    private const double Surprising = 1e-4;

    private readonly RepeatedAnswers _repeats;
    private readonly double[] _observed;
    private readonly double[] _expected;
    private readonly double _all;

    public OneAnswerRows(ScoredRows rows, RepeatedAnswers repeats)
    {
        _repeats = repeats;
        _observed = new double[repeats.AnswerCount];

        _expected = new double[repeats.AnswerCount];
        foreach ((int group, int[] own) in rows.Groups.Index())
        {
            double size = own.Sum(rows.CountOf);
            _all += size;
            Array.ForEach(own, row => _observed[repeats.OneAnswerOf(row)] += rows.CountOf(row));
            foreach (int row in Enumerable.Range(rows.SimulatedOf(group).Start.Value, ScoredRows.Simulated))
            {
                _expected[repeats.OneAnswerOf(row)] += size / ScoredRows.Simulated;
            }
        }
    }

    private IEnumerable<int> Answers => Enumerable.Range(1, _observed.Length - 1);

    /// <summary>The answers that are given throughout too often, alone or as the implausible ones together.</summary>
    public int[] InExcess(double ratio)
    {
        int[] rare = [.. Answers.Where(IsImplausible)];
        bool areTooMany = PValue(rare, ratio) < Surprising;
        return [.. Answers.Where(answer => PValue([answer], ratio) < Surprising).Union(areTooMany ? rare : [])];
    }

    /// <summary>The model's share of rows that give this answer throughout, or one that is no likelier.</summary>
    public double Tail(int answer) =>
        (Answers.Select(other => _expected[other]).Where(own => own <= _expected[answer]).Sum() / _all)
        + (1.0 / ScoredRows.Simulated);

    public bool IsImplausible(int answer) => _expected[answer] < Plausible * _all && !_repeats.IsFloor(answer);

    /// <summary>Poisson's probability of so many rows; or 1, unless they are so many times those expected.</summary>
    public double PValue(int[] answers, double ratio)
    {
        double observed = answers.Sum(answer => _observed[answer]);

        // The simulation cannot tell a share below one of its rows.
        double expected = answers.Sum(answer => _expected[answer]) + (_all / ScoredRows.Simulated);
        return observed > ratio * expected ? SpecialFunctions.GammaLowerRegularized(observed, expected) : 1;
    }
}
