using System.Buffers.Binary;
using System.Text;
using static System.Numerics.BitOperations;

namespace Polyserial.Engine.Randomness;

/// <summary>
/// The first 64 bits of SHA-256 (FIPS 180-4), for keys that must be the same in every process and release. The
/// framework's own would load OpenSSL into whichever program hosts the library.
/// </summary>
internal static class Digest
{
    private const int BlockBytes = 64;

    // The standard's constants: the first 32 bits after the point, of the square and cube roots of the first primes.
    private static readonly uint[] InitialState = RootsOfPrimes(8, Math.Sqrt);
    private static readonly uint[] RoundConstants = RootsOfPrimes(64, Math.Cbrt);

    /// <summary>Of the text in UTF-8, followed by the bytes.</summary>
    public static long Of(string text, ReadOnlySpan<byte> bytes = default)
    {
        Span<uint> state = [.. InitialState];
        Span<byte> block = stackalloc byte[BlockBytes];
        byte[] head = Encoding.UTF8.GetBytes(text);
        int filled = Absorb(state, block, 0, head);
        filled = Absorb(state, block, filled, bytes);

        // The message ends with a 1 bit, zeros up to 8 bytes short of a whole block, and its length in bits.
        int padding = BlockBytes - ((filled + sizeof(long)) % BlockBytes);
        Span<byte> tail = new byte[padding + sizeof(long)];
        tail[0] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(tail[padding..], 8 * ((long)head.Length + bytes.Length));
        Absorb(state, block, filled, tail);
        return ((long)state[0] << 32) | state[1];
    }

    /// <summary>Appends bytes to a partly filled block, and returns how full the last block is left.</summary>
    private static int Absorb(Span<uint> state, Span<byte> block, int filled, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int taken = Math.Min(BlockBytes - filled, bytes.Length);
            bytes[..taken].CopyTo(block[filled..]);
            bytes = bytes[taken..];
            filled = (filled + taken) % BlockBytes;
            if (filled == 0)
            {
                Compress(state, block);
            }
        }

        return filled;
    }

    private static void Compress(Span<uint> state, ReadOnlySpan<byte> block)
    {
        ReadOnlySpan<uint> constants = RoundConstants;
        Span<uint> words = stackalloc uint[64];
        uint a = state[0],
            b = state[1],
            c = state[2],
            d = state[3];
        uint e = state[4],
            f = state[5],
            g = state[6],
            h = state[7];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] =
                i < 16
                    ? BinaryPrimitives.ReadUInt32BigEndian(block[(4 * i)..])
                    : words[i - 16]
                        + Shifted(words[i - 15], 7, 18, 3)
                        + words[i - 7]
                        + Shifted(words[i - 2], 17, 19, 10);
            uint first = h + constants[i] + words[i] + Rotated(e, 6, 11, 25) + (g ^ (e & (f ^ g)));
            uint second = Rotated(a, 2, 13, 22) + ((a & b) | (c & (a | b)));
            h = g;
            g = f;
            f = e;
            e = d + first;
            d = c;
            c = b;
            b = a;
            a = first + second;
        }

        ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
        for (int i = 0; i < mixed.Length; i++)
        {
            state[i] += mixed[i];
        }
    }

    private static uint Rotated(uint x, int p, int q, int r) =>
        RotateRight(x, p) ^ RotateRight(x, q) ^ RotateRight(x, r);

    private static uint Shifted(uint x, int p, int q, int r) => RotateRight(x, p) ^ RotateRight(x, q) ^ (x >> r);

    private static uint[] RootsOfPrimes(int count, Func<double, double> root)
    {
        uint[] fractions = new uint[count];
        for (int number = 2, found = 0; found < count; number++)
        {
            int divisor = 2;
            while (number % divisor != 0)
            {
                divisor++;
            }

            if (divisor == number)
            {
                fractions[found++] = (uint)(root(number) % 1 * (1L << 32));
            }
        }

        return fractions;
    }
}
