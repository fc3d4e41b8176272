using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// Adds P·Pᵀ to the lower triangle of a matrix, for a panel P whose rows are <see cref="Depth"/> long.
/// </summary>
internal static class CrossProduct
{
    /// <summary>
    /// A multiple of every vector width, but no power of two, whose rows would fight over cache lines.
    /// </summary>
    public const int Depth = 472;

    /// <summary>The panel's rows are padded to a multiple of this. So many stay in the second-level cache.</summary>
    public const int Strip = 48;

    private const int Line = 64 / sizeof(double);

    /// <summary>The length of an array that holds a panel of so many strips.</summary>
    public static int RoomFor(int strips) => (strips * Strip * Depth) + Line;

    /// <summary>
    /// Starts at a cache line, because a vector that straddles two takes twice as long to load. So large an array does
    /// not move, and only speed would suffer if it did.
    /// </summary>
    public static Memory<double> PanelIn(double[] room) =>
        room.AsMemory((int)(-Marshal.UnsafeAddrOfPinnedArrayElement(room, 0) / sizeof(double) & (Line - 1)));

    /// <summary>Adds the strip of rows that starts at <paramref name="first"/>.</summary>
    public static void AddStrip(ReadOnlySpan<double> panel, int first, Span<double> matrix, int size)
    {
        if (SimdEvaluator.UsesAvx512)
        {
            AddStrip<Avx512Lane<double>>(panel, first, matrix, size);
        }
        else
        {
            AddStrip<VectorLane<double>>(panel, first, matrix, size);
        }
    }

    private static void AddStrip<T>(ReadOnlySpan<double> panel, int first, Span<double> matrix, int size)
        where T : unmanaged, IVectorLane<T>
    {
        Span<double> sums = stackalloc double[12];
        int end = Math.Min(first + Strip, size);
        for (int j = 0; j < end; j += 3)
        {
            for (int i = Math.Max(first, j / 4 * 4); i < end; i += 4)
            {
                Multiply<T>(panel.Slice(i * Depth, 4 * Depth), panel.Slice(j * Depth, 3 * Depth), sums);
                for (int row = i; row < Math.Min(i + 4, size); row++)
                {
                    for (int column = j; column < Math.Min(j + 3, row + 1); column++)
                    {
                        matrix[(row * size) + column] += sums[(3 * (row - i)) + column - j];
                    }
                }
            }
        }
    }

    /// <summary>Four rows times three: twelve sums and their operands fill sixteen registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<T>(ReadOnlySpan<double> four, ReadOnlySpan<double> three, Span<double> sums)
        where T : unmanaged, IVectorLane<T>
    {
        Debug.Assert(Depth % T.Width == 0 && four.Length == 4 * Depth && three.Length == 3 * Depth);
        int length = Depth / T.Width;
        ref T left = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<double, T>(four));
        ref T right = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<double, T>(three));
        T s0 = T.Of(0),
            s1 = s0,
            s2 = s0,
            s3 = s0,
            s4 = s0,
            s5 = s0;
        T s6 = s0,
            s7 = s0,
            s8 = s0,
            s9 = s0,
            s10 = s0,
            s11 = s0;
        for (int k = 0; k < length; k++)
        {
            T b0 = Unsafe.Add(ref right, k),
                b1 = Unsafe.Add(ref right, k + length),
                b2 = Unsafe.Add(ref right, k + (2 * length)),
                a = Unsafe.Add(ref left, k);
            s0 = T.MulAdd(a, b0, s0);
            s1 = T.MulAdd(a, b1, s1);
            s2 = T.MulAdd(a, b2, s2);
            a = Unsafe.Add(ref left, k + length);
            s3 = T.MulAdd(a, b0, s3);
            s4 = T.MulAdd(a, b1, s4);
            s5 = T.MulAdd(a, b2, s5);
            a = Unsafe.Add(ref left, k + (2 * length));
            s6 = T.MulAdd(a, b0, s6);
            s7 = T.MulAdd(a, b1, s7);
            s8 = T.MulAdd(a, b2, s8);
            a = Unsafe.Add(ref left, k + (3 * length));
            s9 = T.MulAdd(a, b0, s9);
            s10 = T.MulAdd(a, b1, s10);
            s11 = T.MulAdd(a, b2, s11);
        }

        LaneSums<T>.Of(s0, s1, s2, s3).CopyTo(sums);
        LaneSums<T>.Of(s4, s5, s6, s7).CopyTo(sums[4..]);
        LaneSums<T>.Of(s8, s9, s10, s11).CopyTo(sums[8..]);
    }
}
