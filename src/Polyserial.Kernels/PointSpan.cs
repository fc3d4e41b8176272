namespace Polyserial.Kernels;

/// <summary>Positions and their weights, padded as in a <see cref="PointSet"/>.</summary>
internal readonly ref struct PointSpan(ReadOnlySpan<double> x, ReadOnlySpan<double> weights)
{
    public ReadOnlySpan<double> X { get; } = x;

    public ReadOnlySpan<double> Weights { get; } = weights;
}
