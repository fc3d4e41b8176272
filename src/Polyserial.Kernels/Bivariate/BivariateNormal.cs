using System.Runtime.InteropServices;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// The standard bivariate normal distribution function F(a, b) and its first derivatives, at many points that share
/// one ρ. For |ρ| ≤ 0.9999 and |a|, |b| ≤ 40 the absolute error of F is below 2e-14.
/// </summary>
internal sealed class BivariateNormal<T>
    where T : unmanaged, IVectorLane<T>
{
    private readonly CornerNode<T>[] _nodes = new CornerNode<T>[5 * LegendreRules.MostNodes];
    private double[] _values = [];
    private int _length;

    public Span<double> A => Part(0);

    public Span<double> B => Part(1);

    public Span<double> Cdf => Part(2);

    /// <summary>∂F/∂a.</summary>
    public Span<double> AlongA => Part(3);

    /// <summary>∂F/∂b.</summary>
    public Span<double> AlongB => Part(4);

    public Span<double> Density => Part(5);

    /// <summary>Makes room for so many points. Fill <see cref="A"/> and <see cref="B"/>, then evaluate.</summary>
    public void Layout(int points)
    {
        _length = (points + T.Width - 1) / T.Width * T.Width;
        Buffers.Reserve(ref _values, 6 * _length)[..(2 * _length)].Clear();
    }

    [MethodImpl(AggressiveOptimization)]
    public void Evaluate(double rho)
    {
        double s = Math.Sqrt((1 - rho) * (1 + rho));
        Span<T> a = Lanes(A),
            b = Lanes(B),
            cdf = Lanes(Cdf),
            alongA = Lanes(AlongA),
            alongB = Lanes(AlongB),
            density = Lanes(Density);

        // Φ(a), Φ(b), φ(a) and φ(b) wait in the places of the answers.
        NormalMargin<T>.Write(a, cdf, alongA);
        NormalMargin<T>.Write(b, density, alongB);
        ReadOnlySpan<CornerNode<T>> nodes = PlaceNodes(rho / (1 + s));
        for (int i = 0; i < a.Length; i++)
        {
            cdf[i] = T.MulAdd(cdf[i], density[i], NormalCorner<T>.Integral(nodes, a[i], b[i]));
        }

        T perS = T.Of(1 / s);
        for (int i = 0; i < a.Length; i++)
        {
            density[i] = NormalCorner<T>
                .Slopes(a[i], b[i], alongA[i], alongB[i], T.Of(rho), perS, out alongA[i], out alongB[i]);
        }
    }

    private static Span<T> Lanes(Span<double> values) => MemoryMarshal.Cast<double, T>(values);

    private Span<double> Part(int index) => _values.AsSpan(index * _length, _length);

    /// <summary>Each panel covers the same share of what is left to |t| = 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<CornerNode<T>> PlaceNodes(double end)
    {
        int count = 0;
        Rule rule = LegendreRules.For(Math.Abs(end));
        for (double from = 0, to; from < Math.Abs(end); from = to)
        {
            to = Math.Min(from + (LegendreRules.OnePanel * (1 - from)), Math.Abs(end));
            double middle = Math.CopySign(0.5 * (from + to), end),
                half = Math.CopySign(0.5 * (to - from), end);
            for (int k = 0; k < rule.Nodes.Length; k++)
            {
                T t = T.Of(middle + (half * rule.Nodes[k]));
                _nodes[count++] = NormalCorner<T>.Node(t, T.Of(half * rule.Weights[k]));
            }
        }

        return _nodes.AsSpan(0, count);
    }
}
