namespace Polyserial.Kernels.Gpu;

/// <summary>A polyserial model from which a device can draw a sweep's rows by itself.</summary>
/// <param name="Seed">The seed of the streams.</param>
/// <param name="Family">Their family. A repetition's number is the index of its stream.</param>
/// <param name="Theta">ρ, μ, σ² and the thresholds.</param>
/// <param name="Shift">What replaces the first rows.</param>
internal sealed record RowModel(long Seed, long Family, double[] Theta, RowShift Shift)
{
    public int Levels => Psi.Categories(Theta.Length);

    /// <summary>By <see cref="ModelField"/>.</summary>
    public double[] Fields =>
        [
            BitConverter.Int64BitsToDouble(Seed),
            BitConverter.Int64BitsToDouble(Family),
            Theta[0],
            Theta[1],
            Math.Sqrt(Theta[2]),
            Shift.Rows,
            Shift.X,
            Shift.Latent,
            Shift.XVariance,
            Shift.LatentVariance,
            Shift.Df,
            Levels,
            .. Theta[Psi.FirstCut..],
        ];
}

/// <summary>So many rows from a shifted normal where Df is 0, and from a bivariate t where it is at least 2.</summary>
internal readonly record struct RowShift(
    int Rows,
    double X,
    double Latent,
    double XVariance,
    double LatentVariance,
    double Df
);
