using System.Runtime.CompilerServices;

namespace Polyserial.Engine.Randomness;

/// <summary>
/// Normal draws from 256 layers of equal area (Marsaglia and Tsang 2000). Nearly all take one word and one product.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.004928673233974655;

    private static readonly double[] Edges = ComputeEdges();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(RandomSource random)
    {
        ulong bits = random.NextBits();
        return IsInside(bits, Edges, out double x) ? x : DrawAtEdge(random, (int)(bits % Layers), x);
    }

    /// <summary>Makes a draw of each word, up to the first that needs more words. Returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int DrawInside(ReadOnlySpan<ulong> words, Span<double> normals)
    {
        ReadOnlySpan<double> edges = Edges.AsSpan(0, Layers + 1);
        int count = Math.Min(words.Length, normals.Length),
            i = 0;
        for (; i < count && IsInside(words[i], edges, out double x); i++)
        {
            normals[i] = x;
        }

        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInside(ulong bits, ReadOnlySpan<double> edges, out double x)
    {
        int layer = (int)(bits % Layers);
        x = ((long)bits >> 11) * (1.0 / (1L << 52)) * edges[layer];
        return Math.Abs(x) < edges[layer + 1];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(RandomSource random, int layer, double x)
    {
        while (layer == 0)
        {
            double beyond = -Math.Log(random.NextUniform()) / TailStart;
            if (-2 * Math.Log(random.NextUniform()) > beyond * beyond)
            {
                return Math.CopySign(TailStart + beyond, x);
            }
        }

        double bottom = Height(Edges[layer]),
            top = Height(Edges[layer + 1]);
        return bottom + (random.NextUniform() * (top - bottom)) < Height(x) ? x : Draw(random);
    }

    private static double Height(double x) => Math.Exp(-0.5 * x * x);

    private static double[] ComputeEdges()
    {
        double[] edges = new double[Layers + 1];
        edges[0] = LayerArea / Height(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[i - 1]) + Height(edges[i - 1])));
        }

        return edges;
    }
}
