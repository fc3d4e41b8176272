namespace Polyserial.Kernels.Rules;

/// <summary>A stream of random words.</summary>
internal interface IWords
{
    ulong Next();
}

/// <summary>A Philox stream, word by word, as a GPU's thread takes it.</summary>
internal struct PhiloxWords(long seed, long family, int index) : IWords
{
    private int _position;

    public ulong Next()
    {
        int pair = 2 * _position++;
        uint counter = (uint)PhiloxBlock.CounterAt(pair);
        PhiloxBlock block = new PhiloxBlock(counter, (uint)index, (uint)family, (uint)(family >> 32)).Encrypted(
            (uint)seed,
            (uint)(seed >> 32)
        );
        int part = PhiloxBlock.PartAt(pair);
        return ((ulong)block.Part(part + 1) << 32) | block.Part(part);
    }
}

/// <summary>The 256 layers of equal area under the normal density (Marsaglia and Tsang 2000).</summary>
internal static class ZigguratLayers
{
    public const int Count = 256;
    public const double TailStart = 3.6541528853610088;

    private const double Area = 0.004928673233974655;

    /// <summary>Where each layer ends, and then a 0.</summary>
    public static readonly double[] Edges = ComputeEdges();

    private static double[] ComputeEdges()
    {
        static double Height(double x) => Math.Exp(-0.5 * x * x);

        double[] edges = new double[Count + 1];
        edges[0] = Area / Height(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Count; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log((Area / edges[i - 1]) + Height(edges[i - 1])));
        }

        return edges;
    }
}

/// <summary>Draws from a stream of words, given the <see cref="ZigguratLayers.Edges"/>.</summary>
internal static class Variates<T, TWords>
    where T : struct, INumbers, allows ref struct
    where TWords : struct, IWords
{
    /// <summary>On the open interval (0, 1).</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Uniform(ref TWords words) => ((long)(words.Next() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Nearly all take one word and one product.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Normal(ref TWords words, T edges)
    {
        double x;
        for (ulong word = words.Next(); !IsInside(word, edges, out x); word = words.Next())
        {
            if (IsUnderCurve(ref words, edges, LayerOf(word), ref x))
            {
                break;
            }
        }

        return x;
    }

    /// <summary>Whether a word alone gives a normal draw.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool IsInside(ulong word, T edges, out double x)
    {
        x = ((long)word >> 11) * (1.0 / (1L << 52)) * edges[LayerOf(word)];
        return Math.Abs(x) < edges[LayerOf(word) + 1];
    }

    /// <summary>With scale 1 and a shape of at least 1, by the method of Marsaglia and Tsang (2000).</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Gamma(ref TWords words, T edges, double shape)
    {
        double mode = shape - (1.0 / 3),
            width = 1 / Math.Sqrt(9 * mode);
        while (true)
        {
            double z = Normal(ref words, edges),
                root = 1 + (width * z),
                cube = root * root * root,
                u = Uniform(ref words);
            if (
                root > 0
                && (u < 1 - (0.0331 * z * z * z * z) || T.Log(u) < (0.5 * z * z) + (mode * (1 - cube + T.Log(cube))))
            )
            {
                return mode * cube;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int LayerOf(ulong word) => (int)word & (ZigguratLayers.Count - 1);

    /// <summary>For an x at the edge of its layer. In the lowest layer it is replaced by one from the tail.</summary>
    private static bool IsUnderCurve(ref TWords words, T edges, int layer, ref double x)
    {
        while (layer == 0)
        {
            double beyond = -T.Log(Uniform(ref words)) / ZigguratLayers.TailStart;
            if (-2 * T.Log(Uniform(ref words)) > beyond * beyond)
            {
                x = x < 0 ? -(ZigguratLayers.TailStart + beyond) : ZigguratLayers.TailStart + beyond;
                return true;
            }
        }

        double bottom = Height(edges[layer]),
            top = Height(edges[layer + 1]);
        return bottom + (Uniform(ref words) * (top - bottom)) < Height(x);
    }

    private static double Height(double x) => T.Exp(-0.5 * x * x);
}
