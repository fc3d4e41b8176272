namespace Polyserial.Kernels.Gpu;

/// <summary>The consecutive points of a category that one thread takes.</summary>
internal readonly record struct Segment(int First, int Length)
{
    // Writing and gathering a thread's sums costs as much as some twenty points.
    private const int MostPoints = 64;

    // A large category is one of few in its launch, and needs more threads to fill the device.
    private const int Large = 1 << 16;
    private const int MostPointsOfALargeCategory = 24;

    // With two categories this still fills the largest devices.
    private const int MostInACategory = 1 << 16;

    /// <summary>It depends on the count alone, so that the order of every sum does too.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int CountFor(int points) =>
        points <= Large
            ? Math.Max((points + MostPoints - 1) / MostPoints, 1)
            : Math.Min(points / MostPointsOfALargeCategory, MostInACategory);

    /// <summary>No sample of so many rows and levels has more, unless it is large.</summary>
    public static int MostFor(int rows, int levels) => (rows / MostPoints) + levels;

    [MethodImpl(AggressiveInlining)]
    public static Segment Of(int points, int segments, int index)
    {
        int length = (points + segments - 1) / segments;
        return new(index * length, Math.Min(length, points - (index * length)));
    }
}
