using Polyserial.Engine.Numerics;

namespace Polyserial.Engine.Matrix;

/// <summary>
/// Turns a row's surprise and agreement into a misfit and its p-value, from rows of the fitted model that lack the
/// same values.
/// </summary>
/// <remarks>
/// The misfit is surprise − γ·agreement. At γ = 1 that is minus the pairwise log-likelihood, which mostly measures how
/// extreme a row is on the common factor. The γ of least variance takes that part out. For normal columns that are all
/// equally correlated it gives the Mahalanobis distance exactly, and unlike that distance it inverts no noisy matrix.
/// </remarks>
internal sealed class MisfitScale
{
    /// <summary>A p-value of 0.001 then rests on 20 rows.</summary>
    public const int SimulatedRows = 20_000;

    // Beyond the highest few, p-values follow an exponential tail that is fitted to the highest hundredth.
    private const int LeastCount = 10;
    private const int TailRows = SimulatedRows / 100;

    // Sums of the same terms may differ by rounding, and must count as ties.
    private const double Tie = 1e-9;

    private readonly double[] _sorted;
    private readonly double _gamma;
    private readonly double _deviation;
    private readonly double _tail;

    /// <summary>
    /// Both have a mean of 0 under the model. No γ beyond <paramref name="mostPartners"/> is a likelihood.
    /// </summary>
    public MisfitScale(ReadOnlySpan<double> surprises, ReadOnlySpan<double> agreements, int mostPartners)
    {
        double spread = LongSpans.Dot(agreements, agreements);
        _gamma = spread > 0 ? Math.Clamp(LongSpans.Dot(surprises, agreements) / spread, 1, mostPartners) : 1;
        _sorted = surprises.ToArray();
        LongSpans.AddScaled(_sorted, -_gamma, agreements);
        Array.Sort(_sorted);
        _deviation = Math.Max(Math.Sqrt(LongSpans.Dot(_sorted, _sorted) / _sorted.Length), Tie);
        _tail = Math.Max(_sorted[^TailRows..].Average() - _sorted[^(TailRows + 1)], 0.2 * _deviation);
    }

    public RowFit Judge(int values, double surprise, double agreement)
    {
        double misfit = surprise - (_gamma * agreement),
            beyond = misfit - Tie - _sorted[^LeastCount];
        int found = Array.BinarySearch(_sorted, misfit - Tie);
        double count =
            beyond > 0 ? LeastCount * Math.Exp(-beyond / _tail) : _sorted.Length - (found < 0 ? ~found : found);
        return new(values, misfit / _deviation, count / _sorted.Length);
    }
}
