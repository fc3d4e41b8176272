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
        // A round waits on its multiplications, so all counters go through two rounds before any goes on.
        Span<State> states = stackalloc State[Counters / 4];
        for (int i = 0; i < states.Length; i++)
        {
            ref State state = ref states[i];
            state.A = Vector256.Create(0UL, 1, 2, 3) + Vector256.Create((ulong)first + (uint)(4 * i));
            (state.B, state.C) = (Vector256.Create((ulong)index), Vector256.Create(family));
            state.D = Vector256.Create(family >> 32);
        }

        Vector256<ulong> key0 = Vector256.Create(seed),
            key1 = Vector256.Create(seed >> 32);
        for (int round = 0; round < 10; round += 2)
        {
            Vector256<ulong> next0 = key0 + Vector256.Create(0x9E3779B9UL),
                next1 = key1 + Vector256.Create(0xBB67AE85UL);
            foreach (ref State state in states)
            {
                (Vector256<ulong> a, Vector256<ulong> b) = (state.A, state.B);
                (Vector256<ulong> c, Vector256<ulong> d) = (state.C, state.D);
                Round(ref a, ref b, ref c, ref d, key0, key1);
                Round(ref a, ref b, ref c, ref d, next0, next1);
                (state.A, state.B, state.C, state.D) = (a, b, c, d);
            }

            (key0, key1) = (next0 + Vector256.Create(0x9E3779B9UL), next1 + Vector256.Create(0xBB67AE85UL));
        }

        for (int i = 0; i < states.Length; i++)
        {
            Join(states[i].A, states[i].B).CopyTo(words[(4 * i)..]);
            Join(states[i].C, states[i].D).CopyTo(words[(Counters + (4 * i))..]);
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
        return Join(odd >>> 32, even >>> 32).AsUInt32();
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
        (a, b, c, d) = ((second >>> 32) ^ (b ^ key0), second, (first >>> 32) ^ (d ^ key1), first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Times(Vector256<ulong> words, uint factor) =>
        Avx2.IsSupported ? Avx2.Multiply(words.AsUInt32(), Vector256.Create(factor)) : Low(words) * factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Join(Vector256<ulong> high, Vector256<ulong> low) => (high << 32) | Low(low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Low(Vector256<ulong> words) => words & Vector256.Create((ulong)uint.MaxValue);

    private struct State
    {
        public Vector256<ulong> A,
            B,
            C,
            D;
    }
}
