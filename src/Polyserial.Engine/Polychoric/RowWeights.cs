namespace Polyserial.Engine.Polychoric;

/// <summary>What each row counts for. No values means 1 each, and a row of weight 0 takes no part.</summary>
/// <param name="Values">Frequencies, or sampling weights.</param>
/// <param name="AreSampling">Whether a row is one observation, whatever its weight.</param>
internal sealed record RowWeights(double[] Values, bool AreSampling)
{
    public double this[int row] => Values.Length == 0 ? 1 : Values[row];

    /// <summary>How many observations a row of this weight stands for.</summary>
    public double CountOf(double weight) => AreSampling && weight > 0 ? 1 : weight;
}
