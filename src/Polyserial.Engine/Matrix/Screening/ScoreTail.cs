namespace Polyserial.Engine.Matrix.Screening;

/// <summary>The share of simulated scores that are at least as high as a given one, from a fine histogram.</summary>
internal sealed class ScoreTail
{
    private const int Bins = 4096;

    // Beyond the highest few, p-values follow an exponential tail that is fitted to the highest hundredth.
    private const int LeastCount = 10;
    private const int TailRows = ScoredRows.Simulated / 100;

    // Sums of the same terms may differ by rounding, and must count as ties.
    private const double Tie = 1e-9;

    private readonly int[] _atLeast = new int[Bins + 1];
    private readonly double _lowest = double.MaxValue;
    private readonly double _perWidth;
    private readonly int _lastCounted;
    private readonly double _tailInBins;

    public ScoreTail(ReadOnlySpan<double> simulated)
    {
        double highest = double.MinValue;
        foreach (double score in simulated)
        {
            (_lowest, highest) = (double.MinNative(_lowest, score), double.MaxNative(highest, score));
        }

        _perWidth = (Bins - 1.5) / Math.Max(highest - _lowest, Bins * Tie);
        foreach (double score in simulated)
        {
            _atLeast[(int)Place(score)]++;
        }

        for (int bin = Bins - 1; bin >= 0; bin--)
        {
            _atLeast[bin] += _atLeast[bin + 1];
        }

        // The mean excess over a bin is the sum of the counts beyond it.
        _lastCounted = Array.FindLastIndex(_atLeast, count => count >= LeastCount);
        int tailStart = Array.FindLastIndex(_atLeast, count => count > TailRows);
        double excess = _atLeast[(tailStart + 1)..].Sum() / (double)TailRows;
        _tailInBins = Math.Max(excess, 0.2 * DeviationOf(simulated) * _perWidth);
    }

    /// <summary>For scores whose mean is about 0.</summary>
    public static double DeviationOf(ReadOnlySpan<double> scores) =>
        Math.Max(Math.Sqrt(LongSpans.Dot(scores, scores) / scores.Length), Tie);

    public double PValue(double score)
    {
        double place = Place(score);
        double beyond = place - (_lastCounted + 1);
        double count = beyond < 0 ? _atLeast[Math.Max((int)place, 0)] : LeastCount * Math.Exp(-beyond / _tailInBins);
        return count / ScoredRows.Simulated;
    }

    private double Place(double score) => (score - _lowest + Tie) * _perWidth;
}
