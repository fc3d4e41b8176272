using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Randomness;

/// <summary>
/// Philox4x32-10 for many counters at once. Each 32-bit word stands in the low half of a 64-bit lane.
/// </summary>
internal static class Philox
{
    public const int Counters = PhiloxBlock.Counters;
    public const int Words = 2 * Counters;

    /// <summary>
    /// Encrypts the counters (first + i, index, family) under the seed. Counter i gives words i and i +
    /// <see cref="Counters"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Fill(Span<ulong> words, ulong seed, ulong family, uint index, uint first)
    {
        // Each round waits on its multiplications, and more than two vectors side by side would not fit the registers.
        var step0 = Vector256.Create((ulong)PhiloxBlock.FirstKeyStep);
        var step1 = Vector256.Create((ulong)PhiloxBlock.SecondKeyStep);
        for (int i = 0; i < Counters; i += 8)
        {
            Vector256<ulong> counters = Vector256.Create(0UL, 1, 2, 3) + Vector256.Create((ulong)first + (uint)i);
            var one = new State(counters, index, family);
            State two = one with { A = counters + Vector256.Create(4UL) };
            var key0 = Vector256.Create(seed);
            var key1 = Vector256.Create(seed >> 32);
            for (int round = 0; round < PhiloxBlock.Rounds; round++, key0 += step0, key1 += step1)
            {
                one.Round(key0, key1);
                two.Round(key0, key1);
            }

            one.CopyTo(words[i..]);
            two.CopyTo(words[(i + 4)..]);
        }
    }

    /// <summary>
    /// Multiplies each half of four words by a factor, and gives the upper and lower 32 bits of the eight products.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> MultiplyHalves(Vector256<ulong> words, uint factor, out Vector256<uint> lower)
    {
        Vector256<ulong> even = Times(words, factor),
            odd = Times(words >>> 32, factor);
        lower = Join(odd, even).AsUInt32();
        return Blend(odd, even >>> 32).AsUInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Times(Vector256<ulong> words, uint factor) =>
        Avx2.IsSupported ? Avx2.Multiply(words.AsUInt32(), Vector256.Create(factor)) : Low(words) * factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Join(Vector256<ulong> high, Vector256<ulong> low) => Blend(high << 32, low);

    /// <summary>The upper halves of one vector's words, with the lower halves of the other's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Blend(Vector256<ulong> upper, Vector256<ulong> lower) =>
        Avx2.IsSupported
            ? Avx2.Blend(lower.AsUInt32(), upper.AsUInt32(), 0b1010_1010).AsUInt64()
            : (upper ^ Low(upper)) | Low(lower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Low(Vector256<ulong> words) => words & Vector256.Create((ulong)uint.MaxValue);

    /// <summary>The four words of four counters.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct State(Vector256<ulong> counters, uint index, ulong family)
    {
        public Vector256<ulong> A = counters;
        private Vector256<ulong> _b = Vector256.Create((ulong)index),
            _c = Vector256.Create(family),
            _d = Vector256.Create(family >> 32);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Round(Vector256<ulong> key0, Vector256<ulong> key1)
        {
            Vector256<ulong> b = _b ^ key0,
                d = _d ^ key1;
            _d = Times(A, PhiloxBlock.FirstFactor);
            _b = Times(_c, PhiloxBlock.SecondFactor);
            A = (_b >>> 32) ^ b;
            _c = (_d >>> 32) ^ d;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void CopyTo(Span<ulong> words)
        {
            Join(A, _b).CopyTo(words);
            Join(_c, _d).CopyTo(words[Counters..]);
        }
    }
}
