using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;
using Lane = Polyserial.Kernels.Lanes.VectorLane<float>;

namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// The probability that a normal vector lies in a box, for a block of boxes, by Mendell and Elston's approximation.
/// </summary>
/// <remarks>
/// Each coordinate is normal given the earlier ones, by its regression on them. Those are known only by their
/// intervals, so each is carried on as the mean and variance that are left of it. For a standard normal z between a and
/// b, with P = Φ(b) − Φ(a), these follow from E z = (φ(a) − φ(b))/P and E z² = 1 + (a·φ(a) − b·φ(b))/P.
/// </remarks>
/// <param name="regressions">Each coordinate's slopes on the earlier ones, and then its residual variance.</param>
internal sealed class SequentialNormal(float[][] regressions)
{
    /// <summary>The boxes of a block.</summary>
    public const int Block = 64;

    /// <summary>Stands for no end.</summary>
    public const float Edge = 1e4f;

    // An interval that is further out is drawn in, where floats can tell its probability.
    private const double Farthest = 4.5;

    // Added to each interval's probability, as that of a slip, which says nothing of the coordinate. One slip can then
    // neither condemn a box nor throw off the coordinates after it.
    private const double Slip = 0.003;

    private readonly Lane[] _means = new Lane[regressions.Length * Block / Lane.Width];
    private readonly Lane[] _variances = new Lane[regressions.Length * Block / Lane.Width];

    /// <summary>The boxes' lower ends, coordinate by coordinate.</summary>
    public float[] Lows { get; } = new float[regressions.Length * Block];

    public float[] Highs { get; } = new float[regressions.Length * Block];

    /// <summary>Writes each box's log probability, after multiplying each coordinate's ends by its scale.</summary>
    public void Evaluate(ReadOnlySpan<float> scales, Span<float> logs)
    {
        Span<Lane> sums = MemoryMarshal.Cast<float, Lane>(logs[..Block]);
        sums.Clear();
        for (int coordinate = 0; coordinate < regressions.Length; coordinate++)
        {
            Predict(coordinate);
            Narrow(coordinate, scales[coordinate], sums);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Predict(int coordinate)
    {
        int count = Block / Lane.Width;
        float[] regression = regressions[coordinate];
        Span<Vector<float>> means = MemoryMarshal.Cast<Lane, Vector<float>>(_means.AsSpan()),
            variances = MemoryMarshal.Cast<Lane, Vector<float>>(_variances.AsSpan());
        for (int i = 0; i < count; i += 2)
        {
            Vector<float> mean = default,
                nextMean = default,
                variance = new(regression[coordinate]),
                nextVariance = variance;
            int at = i;
            for (int earlier = 0; earlier < coordinate; earlier++, at += count)
            {
                Vector<float> slope = new(regression[earlier]),
                    square = slope * slope;
                mean += slope * means[at];
                nextMean += slope * means[at + 1];
                variance += square * variances[at];
                nextVariance += square * variances[at + 1];
            }

            (means[at], means[at + 1], variances[at], variances[at + 1]) = (mean, nextMean, variance, nextVariance);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Narrow(int coordinate, float scale, Span<Lane> sums)
    {
        Span<Lane> lows = MemoryMarshal.Cast<float, Lane>(Lows.AsSpan(coordinate * Block, Block)),
            highs = MemoryMarshal.Cast<float, Lane>(Highs.AsSpan(coordinate * Block, Block)),
            means = _means.AsSpan(coordinate * sums.Length, sums.Length),
            variances = _variances.AsSpan(coordinate * sums.Length, sums.Length);
        Lane zero = Lane.Of(0),
            one = Lane.Of(1),
            factor = Lane.Of(scale);
        for (int i = 0; i < sums.Length; i++)
        {
            // Mirrored into the lower half, where Φ keeps its digits.
            Lane deviation = Lane.Sqrt(variances[i]),
                low = (lows[i] * factor) - means[i],
                high = (highs[i] * factor) - means[i],
                side = Lane.IfLess(low + high, zero, one, zero - one),
                perDeviation = side / deviation,
                b = Lane.Max(low * perDeviation, high * perDeviation),
                excess = Lane.Min(b + Lane.Of(Farthest), zero),
                a = Lane.Max(Lane.Min(low * perDeviation, high * perDeviation) - excess, Lane.Of(-12));
            b = Lane.Min(b - excess, Lane.Of(12));
            Lane atA = NormalMargin<Lane>.Bell(a),
                atB = NormalMargin<Lane>.Bell(b),
                between = NormalMargin<Lane>.Below(b, atB) - NormalMargin<Lane>.Below(a, atA),
                mass = between + Lane.Of(Slip),
                perMass = Lane.Of(Constants.InverseSqrtTwoPi) / mass,
                mean = (atA - atB) * perMass,
                square = Lane.MulAdd((a * atA) - (b * atB), perMass, one);
            means[i] = Lane.MulAdd(side * mean, deviation, means[i]);
            variances[i] *= Lane.Max(Lane.NegMulAdd(mean, mean, square), zero);
            sums[i] = Lane.MulAdd(Elementary<Lane>.Log2(mass), Lane.Of(Constants.Ln2), sums[i]);
        }
    }
}
