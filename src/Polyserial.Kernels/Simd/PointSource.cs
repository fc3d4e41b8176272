using System.Runtime.CompilerServices;

namespace Polyserial.Kernels.Simd;

/// <summary>The points of a sum, which stand at z = (x − Origin)·Scale.</summary>
internal readonly ref struct PointSource(PointSet points, double origin, double scale)
{
    public double Origin { get; } = origin;

    public double Scale { get; } = scale;

    /// <summary>
    /// Nodes that take the place of a category's points, if its entry of the widths is at most the widest.
    /// </summary>
    public PointSet? Nodes { get; init; }

    public ReadOnlySpan<double> Widths { get; init; }

    public double Widest { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointSet For(int category) => Nodes is not null && Widths[category] <= Widest ? Nodes : points;
}
