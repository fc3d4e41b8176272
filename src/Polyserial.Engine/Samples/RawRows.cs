using System.Runtime.CompilerServices;

namespace Polyserial.Engine.Samples;

/// <summary>A data set as it was given. A row counts unless its x is NaN or its weight is 0.</summary>
internal readonly ref struct RawRows(ReadOnlySpan<double> x, ReadOnlySpan<int> y)
{
    public ReadOnlySpan<double> X { get; } = x;

    public ReadOnlySpan<int> Y { get; init; } = y;

    /// <summary>Frequencies or sampling weights; or empty.</summary>
    public ReadOnlySpan<double> Weights { get; init; }

    public bool AreSamplingWeights { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Counts(int row) => !double.IsNaN(X[row]) && (Weights.IsEmpty || Weights[row] > 0);

    /// <summary>What is wrong with the first bad x; or null.</summary>
    public Phrase? Fault()
    {
        for (int i = 0; i < X.Length; i++)
        {
            if (double.IsInfinity(X[i]))
            {
                return $"x is infinite in row {new RowNumber(i + 1)}. Correct it, or mark it missing.";
            }
        }

        return null;
    }
}
