namespace Polyserial.Engine.Inference;

/// <summary>
/// A row's influence on a statistic. It is a function of the row's values, so no column of them is kept.
/// </summary>
/// <param name="total">The weight of the rows that have those values.</param>
internal abstract class PairInfluence(double total)
{
    /// <summary>So many rows' influences fit on the stack.</summary>
    public const int Tile = 1024;

    public double PerTotal { get; } = 1 / total;

    /// <summary>
    /// Variance that no row carries and no other statistic shares, as that of a continuity correction.
    /// </summary>
    public virtual double OwnVariance => 0;

    /// <summary>The sandwich variance without clusters, where there is a quicker way to it than row by row.</summary>
    public virtual double? VarianceOfIndependentRows => null;

    /// <summary>Writes the influence of each of these rows, and NaN where one is incomplete.</summary>
    public abstract void Write(ReadOnlySpan<int> rows, Span<double> values);

    /// <summary>The influence on the difference of two statistics that rest on the same rows.</summary>
    public virtual PairInfluence Minus(PairInfluence other) => new Difference(this, other);

    private sealed class Difference(PairInfluence one, PairInfluence other) : PairInfluence(1 / one.PerTotal)
    {
        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            Span<double> theirs = stackalloc double[Tile];
            one.Write(rows, values);
            for (int first = 0; first < rows.Length; first += Tile)
            {
                int count = Math.Min(Tile, rows.Length - first);
                other.Write(rows.Slice(first, count), theirs);
                LongSpans.AddScaled(values.Slice(first, count), -1, theirs);
            }
        }
    }
}
