using Polyserial.Kernels.Formula;

namespace Polyserial.Kernels.Grids;

/// <summary>Places a rule on the z axis: z = Center + Scale·node, with weight Scale·weight.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Stretch(double center, double scale)
{
    public const int PanelsPerCategory = 3;

    // Standard deviations past which a normal density, even times z⁴, adds nothing.
    private const double Reach = 8.25;

    public readonly double Center = center;
    public readonly double Scale = scale;

    /// <summary>A Hermite rule, for φ(z)^κ whose standard deviation is spread = 1/√κ.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Stretch Whole(double spread) => new(0, spread);

    /// <summary>
    /// A category's panel 0 (its lower turn), 1 (the plateau) or 2 (its upper turn). It may be empty.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Stretch Panel(Category category, int panel, double spread)
    {
        // Edges are in units of βz, where a turn has width 1; an infinite cut lies beyond the whole range.
        double end = Reach * spread * Math.Abs(category.Beta);
        double lo = category.Side < 0 ? Math.Min(category.Hi, -end) - (4 * Reach) : category.Lo;
        double hi = category.Side > 0 ? Math.Max(category.Lo, end) + (4 * Reach) : category.Hi;
        double middle = 0.5 * (lo + hi);
        double plateauFrom = Math.Min(lo + Reach, middle),
            plateauTo = Math.Max(hi - Reach, middle);
        double from =
            panel == 0 ? lo - (Reach * spread)
            : panel == 1 ? plateauFrom
            : plateauTo;
        double to =
            panel == 0 ? plateauFrom
            : panel == 1 ? plateauTo
            : hi + (Reach * spread);
        from = Math.Min(Math.Max(from, -end), end);
        to = Math.Min(Math.Max(to, -end), end);
        return new(0.5 * (from + to) / category.Beta, 0.5 * (to - from) / Math.Abs(category.Beta));
    }
}
