using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Polyserial.Engine.Randomness;
using Polyserial.Kernels.Rules;
using HostVariates = Polyserial.Kernels.Rules.Variates<
    Polyserial.Kernels.Rules.HostNumbers,
    Polyserial.Engine.RandomSource.Words
>;

namespace Polyserial.Engine;

/// <summary>
/// Random numbers from the counter-based generator Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011). A stream is
/// fixed by its three keys alone, so it is the same on any thread and in any order of work.
/// </summary>
public sealed class RandomSource
{
    [ThreadStatic]
    private static RandomSource? t_lent;

    private ulong _seed,
        _family;
    private uint _index;
    private Block _block;
    private uint _counter;
    private int _used;

    /// <summary>Opens a stream at its start.</summary>
    /// <param name="seed">The seed of the whole study.</param>
    /// <param name="family">Which condition or data set the stream belongs to.</param>
    /// <param name="index">Which repetition or resample the stream belongs to.</param>
    public RandomSource(long seed, long family, int index) => Open(seed, family, index);

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double NextUniform()
    {
        var words = new Words(this);
        return HostVariates.Uniform(ref words);
    }

    /// <summary>Uniform on the whole numbers from 0 to count − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextIndex(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)Math.BigMul(NextBits(), (ulong)count, out _);
    }

    /// <summary>Standard normal.</summary>
    public double NextNormal()
    {
        var words = new Words(this);
        return HostVariates.Normal(ref words, new(ZigguratLayers.Edges));
    }

    /// <summary>
    /// Gamma with scale 1, by the method of Marsaglia and Tsang (2000). Twice this is χ² with 2·shape degrees of
    /// freedom.
    /// </summary>
    public double NextGamma(double shape)
    {
        if (!(shape > 0 && double.IsFinite(shape)))
        {
            throw new ArgumentOutOfRangeException(nameof(shape), shape, "The shape must be a finite number above 0.");
        }

        if (shape < 1)
        {
            return NextGamma(shape + 1) * Math.Pow(NextUniform(), 1 / shape);
        }

        var words = new Words(this);
        return HostVariates.Gamma(ref words, new(ZigguratLayers.Edges), shape);
    }

    /// <summary>Valid until this thread borrows the next stream. It spares each sample an object.</summary>
    internal static RandomSource Borrow(long seed, long family, int index)
    {
        t_lent ??= new(seed, family, index);
        t_lent.Open(seed, family, index);
        return t_lent;
    }

    /// <summary>The same draws as <see cref="NextNormal"/> gives one by one.</summary>
    internal void FillNormals(Span<double> normals)
    {
        for (int filled = 0; filled < normals.Length;)
        {
            int taken = DrawInside(((ReadOnlySpan<ulong>)_block)[_used..], normals[filled..]);
            _used += taken;
            filled += taken;
            if (filled < normals.Length)
            {
                normals[filled++] = NextNormal();
            }
        }
    }

    /// <summary>Fills a span with whole numbers from 0 to count − 1, two from each word (Lemire 2019).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void FillIndexes(Span<int> indexes, int count)
    {
        uint unfair = (uint)-count % (uint)count;
        for (int filled = 0; filled < indexes.Length; _used = Philox.Words)
        {
            Refill();
            foreach (Vector256<ulong> words in MemoryMarshal.Cast<ulong, Vector256<ulong>>((ReadOnlySpan<ulong>)_block))
            {
                Vector256<int> drawn = Philox.MultiplyHalves(words, (uint)count, out Vector256<uint> rest).AsInt32();
                uint rejected = Vector256.LessThan(rest, Vector256.Create(unfair)).ExtractMostSignificantBits();
                if (rejected == 0 && filled + Vector256<int>.Count <= indexes.Length)
                {
                    drawn.CopyTo(indexes[filled..]);
                    filled += Vector256<int>.Count;
                    continue;
                }

                for (int lane = 0; lane < Vector256<int>.Count && filled < indexes.Length; lane++)
                {
                    indexes[filled] = drawn[lane];
                    filled += (int)(~rejected >> lane) & 1;
                }
            }
        }
    }

    /// <summary>
    /// Halves the trials by drawing their median order statistic, so any count takes only a few steps.
    /// </summary>
    internal long NextBinomial(long trials, double p)
    {
        long successes = 0;
        while (trials > 16)
        {
            long rank = (trials + 1) / 2;
            double lower = NextGamma(rank),
                median = lower / (lower + NextGamma(trials + 1 - rank));
            if (median < p)
            {
                successes += rank;
                trials -= rank;
                p = (p - median) / (1 - median);
            }
            else
            {
                trials = rank - 1;
                p /= median;
            }
        }

        for (; trials > 0; trials--)
        {
            successes += NextUniform() < p ? 1 : 0;
        }

        return successes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong NextBits()
    {
        if (_used == Philox.Words)
        {
            Refill();
        }

        return _block[_used++];
    }

    /// <summary>
    /// Makes a normal draw of each word, up to the first that needs more words. Returns their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int DrawInside(ReadOnlySpan<ulong> words, Span<double> normals)
    {
        var edges = new HostNumbers(ZigguratLayers.Edges);
        int count = Math.Min(words.Length, normals.Length),
            i = 0;
        for (; i < count && HostVariates.IsInside(words[i], edges, out double x); i++)
        {
            normals[i] = x;
        }

        return i;
    }

    private void Open(long seed, long family, int index)
    {
        _seed = (ulong)seed;
        _family = (ulong)family;
        _index = (uint)index;
        _counter = 0;
        _used = Philox.Words;
    }

    private void Refill()
    {
        Philox.Fill(_block, _seed, _family, _index, _counter);
        _counter += Philox.Counters;
        _used = 0;
    }

    internal readonly struct Words(RandomSource source) : IWords
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Next() => source.NextBits();
    }

    [InlineArray(Philox.Words)]
    private struct Block
    {
        private ulong _word;
    }
}
