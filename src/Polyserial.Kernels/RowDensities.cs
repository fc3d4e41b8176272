using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyserial.Kernels.Formula;
using Lane = Polyserial.Kernels.Lanes.VectorLane<double>;

namespace Polyserial.Kernels;

/// <summary>A tile of <see cref="PointDensity"/> for rows in any order of categories, computed on vectors.</summary>
internal sealed class RowDensities
{
    public const int Capacity = 64;

    // A cut this far from the latent mean cuts off nothing, so outer categories can share the inner ones' formula.
    private const double Beyond = 40;

    private readonly double[] _z = new double[Capacity],
        _middle = new double[Capacity],
        _halfWidth = new double[Capacity],
        _log = new double[Capacity],
        _power = new double[Capacity],
        _a = new double[Capacity],
        _b = new double[Capacity];
    private double _beta;

    public PointDensity this[int row] => PointDensity.From(_z[row], _beta, _log[row], _a[row], _b[row]);

    public double Z(int row) => _z[row];

    public double Log(int row) => _log[row];

    /// <summary>p^α, in units where σ = 1.</summary>
    public double Power(int row) => _power[row];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<double> x, ReadOnlySpan<int> categories, ReadOnlySpan<double> psi, double alpha)
    {
        Debug.Assert(x.Length <= Capacity && Capacity % Lane.Width == 0);
        (double mu, double perSigma, _beta) = (psi[Psi.Mu], Math.Exp(-psi[Psi.Lambda]), psi[Psi.Beta]);
        ReadOnlySpan<double> cuts = psi[Psi.FirstCut..];
        for (int row = 0; row < x.Length; row++)
        {
            int k = categories[row];
            double z = double.ClampNative((x[row] - mu) * perSigma, -1e9, 1e9),
                lo = cuts[Math.Max(k - 1, 0)],
                hi = cuts[Math.Min(k, cuts.Length - 1)];
            lo = k > 0 ? lo : double.MinNative(hi, _beta * z) - Beyond;
            hi = k < cuts.Length ? hi : double.MaxNative(lo, _beta * z) + Beyond;
            (_z[row], _middle[row], _halfWidth[row]) = (z, 0.5 * (lo + hi), 0.5 * (hi - lo));
        }

        ComputeLanes((x.Length + Lane.Width - 1) / Lane.Width, alpha);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lane At(double[] values, int lane) =>
        ref MemoryMarshal.Cast<double, Lane>(values.AsSpan())[lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeLanes(int lanes, double alpha)
    {
        for (int i = 0; i < lanes; i++)
        {
            var cell = Cell<Lane>.Inner(At(_z, i), Lane.Of(_beta), At(_middle, i), At(_halfWidth, i));
            (At(_a, i), At(_b, i), At(_power, i), At(_log, i)) = (cell.A, cell.B, cell.Mass, cell.Log2Factor);
        }

        // A second loop keeps each within the JIT's budget of locals.
        for (int i = 0; i < lanes; i++)
        {
            Lane log2 = Cell<Lane>.Log2Density(At(_power, i), At(_log, i));
            (At(_log, i), At(_power, i)) = (
                log2 * Lane.Of(Constants.Ln2),
                Elementary<Lane>.Exp2(log2 * Lane.Of(alpha))
            );
        }
    }
}
