namespace Polyserial.Kernels.Formula;

/// <summary>
/// The slope and cuts that all points of one category share. An infinite cut is stored as a copy of the finite one: it
/// only ever multiplies a zero.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Category(double beta, double lo, double hi, double side)
{
    public readonly double Beta = beta;
    public readonly double Lo = lo;
    public readonly double Hi = hi;

    /// <summary>−1 for the first category, 1 for the last, 0 between.</summary>
    public readonly double Side = side;

    public double Middle => 0.5 * (Lo + Hi);

    public double HalfWidth => 0.5 * (Hi - Lo);

    [MethodImpl(AggressiveInlining)]
    public static int LoIndex(int category) => Psi.FirstCut + Math.Max(category - 1, 0);

    [MethodImpl(AggressiveInlining)]
    public static int HiIndex(int category, int categories) => Psi.FirstCut + Math.Min(category, categories - 2);

    // The literals must be doubles: C# compiles an integer `? 1 : 0` to the bare comparison, and ILGPU then takes the
    // whole expression for a bool.
    [MethodImpl(AggressiveInlining)]
    public static double SideOf(int category, int categories) =>
        category == 0 ? -1.0
        : category == categories - 1 ? 1.0
        : 0.0;

    [MethodImpl(AggressiveInlining)]
    public static Category Of(ReadOnlySpan<double> psi, int category)
    {
        int categories = Psi.Categories(psi.Length);
        return new(
            psi[Psi.Beta],
            psi[LoIndex(category)],
            psi[HiIndex(category, categories)],
            SideOf(category, categories)
        );
    }

    [MethodImpl(AggressiveInlining)]
    public Cell<ScalarLane> CellAt(ScalarLane z) =>
        Side == 0
            ? Cell<ScalarLane>.Inner(z, new(Beta), new(Middle), new(HalfWidth))
            : Cell<ScalarLane>.Outer(z, new(Beta), new(Lo), new(Side));
}
