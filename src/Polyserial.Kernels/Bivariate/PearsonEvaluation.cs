namespace Polyserial.Kernels.Bivariate;

/// <summary>
/// A bivariate normal, as the map that makes it standard: u = UX·x + U0 and v = VX·x + VY·y + V0, with UX, VY &gt; 0.
/// </summary>
internal readonly record struct Whitening(double UX, double U0, double VX, double VY, double V0)
{
    /// <summary>A point further out has no weight, and its fourth power is still a number.</summary>
    public const double Furthest = 1e20;

    public double Rho => -VX / Math.Sqrt((UX * UX) + (VX * VX));

    /// <summary>Goes on to u′ = (1 + a)·u + b and v′ = c·u + (1 + d)·v + e, for a step (a, b, c, d, e).</summary>
    public Whitening Then(ReadOnlySpan<double> step) =>
        new(
            (1 + step[0]) * UX,
            ((1 + step[0]) * U0) + step[1],
            (step[2] * UX) + ((1 + step[3]) * VX),
            (1 + step[3]) * VY,
            (step[2] * U0) + ((1 + step[3]) * V0) + step[4]
        );
}

/// <summary>
/// Weighted points, a bivariate normal, and the sums of its density power divergence. The parameters are those of a
/// step from <see cref="At"/>, so ℓ = log(1 + a) + log(1 + d) − (u′² + v′²)/2, and e = w·exp(αℓ).
/// </summary>
internal sealed class PearsonEvaluation
{
    public const int Size = 5;

    private double[] _x = [];
    private double[] _y = [];
    private double[] _weights = [];
    private int _length;

    public Span<double> X => _x.AsSpan(0, _length);

    public Span<double> Y => _y.AsSpan(0, _length);

    public Span<double> Weights => _weights.AsSpan(0, _length);

    /// <summary>The number of points, without the padding.</summary>
    public int Count { get; private set; }

    public Whitening At { get; set; }

    public double Alpha { get; set; }

    /// <summary>Σe.</summary>
    public double Total { get; set; }

    /// <summary>Σe·∂ℓ.</summary>
    public double[] Scores { get; } = new double[Size];

    /// <summary>Σe·(α·∂ℓ·∂ℓᵀ + ∂²ℓ), row by row. Only the lower triangle is filled.</summary>
    public double[] Curvature { get; } = new double[Size * Size];

    /// <summary>Makes room for at most so many points. Fill them, then call <see cref="Keep"/>.</summary>
    public void Layout(int points)
    {
        _length = points + PointSet.Padding;
        Buffers.Reserve(ref _x, _length);
        Buffers.Reserve(ref _y, _length);
        Buffers.Reserve(ref _weights, _length);
    }

    /// <summary>Keeps the first points, padded with weightless copies to a whole number of vectors.</summary>
    public void Keep(int points)
    {
        Count = points;
        _length = (points + PointSet.Padding - 1) / PointSet.Padding * PointSet.Padding;
        X[points..].Fill(_x[0]);
        Y[points..].Fill(_y[0]);
        Weights[points..].Clear();
    }

    /// <summary>The weight of the points whose u² + v² is above this.</summary>
    public double ShareBeyond(double squaredDistance)
    {
        Whitening at = At;
        double share = 0;
        for (int i = 0; i < _length; i++)
        {
            double u = (at.UX * _x[i]) + at.U0,
                v = (at.VX * _x[i]) + (at.VY * _y[i]) + at.V0;
            share += (u * u) + (v * v) > squaredDistance ? _weights[i] : 0;
        }

        return share;
    }
}
