namespace Polyserial.Engine;

/// <summary>What is known of a data set's rows beside their values. The memory is not copied.</summary>
public abstract class Observations
{
    private protected Observations() { }

    /// <summary>How many times each row was observed, as whole numbers; or empty.</summary>
    public ReadOnlyMemory<double> Frequencies
    {
        get;
        init => field = Optional(value, nameof(Frequencies));
    }

    /// <summary>
    /// Each row's survey weight, on any scale; or empty. Not together with <see cref="Frequencies"/>.
    /// </summary>
    public ReadOnlyMemory<double> SamplingWeights
    {
        get;
        init => field = Optional(value, nameof(SamplingWeights));
    }

    /// <summary>
    /// Each row's cluster, as any integers; or empty. Standard errors and resamples then take clusters, not rows, as
    /// independent.
    /// </summary>
    public ReadOnlyMemory<int> Clusters
    {
        get;
        init => field = Optional(value, nameof(Clusters));
    }

    /// <summary>What messages call each row; or empty, to count them from 1.</summary>
    public ReadOnlyMemory<int> RowNumbers
    {
        get;
        init => field = Optional(value, nameof(RowNumbers));
    }

    internal abstract int Rows { get; }

    /// <summary>The frequencies or the sampling weights; or empty.</summary>
    internal ReadOnlySpan<double> Weights => (Frequencies.IsEmpty ? SamplingWeights : Frequencies).Span;

    internal int NumberOf(int row) => RowNumbers.IsEmpty ? row + 1 : RowNumbers.Span[row];

    /// <summary>Why the weights cannot be used; or null.</summary>
    internal Phrase? WeightFault()
    {
        bool areSampling = !SamplingWeights.IsEmpty;
        if (Weighting.Conflict(!Frequencies.IsEmpty, areSampling) is { } conflict)
        {
            return conflict;
        }

        ReadOnlySpan<double> weights = Weights;
        double total = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            total += weights[row];
            if (!(weights[row] >= 0 && (areSampling ? double.IsFinite(weights[row]) : double.IsInteger(weights[row]))))
            {
                return $"The weight in row {new RowNumber(NumberOf(row))} is {weights[row]}. "
                    + $"Use a {(areSampling ? "finite" : "whole")} number of 0 or more.";
            }
        }

        return total > (areSampling ? 1e300 : 1e15)
            ? Phrase.From("The weights add up to more than can be counted. Scale them down.")
            : null;
    }

    private protected void CheckLength(int length, string name)
    {
        if (length != Rows)
        {
            throw new ArgumentException($"There are {Rows} rows, but {name} has {length} values. Give one for each.");
        }
    }

    private ReadOnlyMemory<T> Optional<T>(ReadOnlyMemory<T> values, string name)
    {
        CheckLength(values.IsEmpty ? Rows : values.Length, name);
        return values;
    }
}

/// <summary>
/// What each row counts for in a sample, which screening and resampling change. No values means 1 each, and a row of
/// weight 0 takes no part.
/// </summary>
/// <param name="Values">Frequencies, or sampling weights.</param>
/// <param name="AreSampling">Whether a row is one observation, whatever its weight.</param>
internal sealed record RowWeights(double[] Values, bool AreSampling)
{
    public double this[int row] => Values.Length == 0 ? 1 : Values[row];

    /// <summary>Sampling weights are scaled to at most 1, so that their squares are numbers.</summary>
    /// <exception cref="ArgumentException">The weights cannot be used.</exception>
    public static RowWeights Of(Observations rows)
    {
        if (rows.WeightFault() is { } fault)
        {
            throw BadArgument.Of(fault);
        }

        double[] weights = rows.Weights.ToArray();
        if (rows.SamplingWeights.IsEmpty)
        {
            return new(weights, AreSampling: false);
        }

        double largest = Math.Max(weights.Max(), double.Epsilon);
        return new(Array.ConvertAll(weights, weight => weight / largest), AreSampling: true);
    }

    /// <summary>How many observations a row of this weight stands for.</summary>
    public double CountOf(double weight) => AreSampling && weight > 0 ? 1 : weight;
}
