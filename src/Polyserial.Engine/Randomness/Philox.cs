using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Polyserial.Engine.Randomness;

/// <summary>
/// Philox4x32-10 for many counters at once. Each 32-bit word stands in the low half of a 64-bit lane.
/// </summary>
internal static class Philox
{
    public const int Counters = 32;
    public const int Words = 2 * Counters;

    /// <summary>
    /// Encrypts the counters (first + i, index, family) under the seed. Counter i gives words i and i +
    /// <see cref="Counters"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Fill(Span<ulong> words, ulong seed, ulong family, uint index, uint first)
    {
        // Two vectors side by side, as each round waits on its multiplications.
        for (int i = 0; i < Counters; i += 8)
        {
            Vector256<ulong> a = Vector256.Create(0UL, 1, 2, 3) + Vector256.Create((ulong)first + (uint)i),
                e = a + Vector256.Create(4UL);
            Vector256<ulong> b = Vector256.Create((ulong)index),
                c = Vector256.Create(family),
                d = Vector256.Create(family >> 32),
                f = b,
                g = c,
                h = d;
            Vector256<ulong> key0 = Vector256.Create(seed),
                key1 = Vector256.Create(seed >> 32);
            for (int round = 0; round < 10; round++)
            {
                Round(ref a, ref b, ref c, ref d, key0, key1);
                Round(ref e, ref f, ref g, ref h, key0, key1);
                key0 += Vector256.Create(0x9E3779B9UL);
                key1 += Vector256.Create(0xBB67AE85UL);
            }

            Join(a, b).CopyTo(words[i..]);
            Join(e, f).CopyTo(words[(i + 4)..]);
            Join(c, d).CopyTo(words[(Counters + i)..]);
            Join(g, h).CopyTo(words[(Counters + i + 4)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Round(
        ref Vector256<ulong> a,
        ref Vector256<ulong> b,
        ref Vector256<ulong> c,
        ref Vector256<ulong> d,
        Vector256<ulong> key0,
        Vector256<ulong> key1
    )
    {
        Vector256<ulong> first = Times(a, 0xD2511F53),
            second = Times(c, 0xCD9E8D57);
        (a, b, c, d) = ((second >>> 32) ^ b ^ key0, second, (first >>> 32) ^ d ^ key1, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Times(Vector256<ulong> words, uint factor) =>
        Avx2.IsSupported ? Avx2.Multiply(words.AsUInt32(), Vector256.Create(factor)) : Low(words) * factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Join(Vector256<ulong> high, Vector256<ulong> low) => (high << 32) | Low(low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Low(Vector256<ulong> words) => words & Vector256.Create((ulong)uint.MaxValue);
}
