using System.Runtime.CompilerServices;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels;

/// <summary>
/// The log density and scores of one point, in units where σ = 1, for work that needs them row by row.
/// </summary>
internal readonly record struct PointDensity(double Log, double Mu, double Lambda, double Beta, double Lo, double Hi)
{
    public static PointDensity At(double z, in Category category)
    {
        z = Cell<ScalarLane>.Bounded(new(z)).Value;
        Cell<ScalarLane> cell = category.CellAt(new(z));
        double log = Math.Log(cell.Mass.Value) + (Constants.Ln2 * cell.Log2Factor.Value);
        return From(z, category.Beta, log, cell.A.Value, cell.B.Value);
    }

    /// <summary>From the inverse Mills ratios of <see cref="Cell{T}"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PointDensity From(double z, double beta, double log, double a, double b)
    {
        double d = b - a;
        double q = z + (beta * d);
        return new(log, q, (z * q) - 1, -z * d, -a, b);
    }

    /// <summary>Adds a multiple of the score to a vector over ψ.</summary>
    public void AddTo(Span<double> vector, double factor, int category)
    {
        vector[Psi.Mu] += factor * Mu;
        vector[Psi.Lambda] += factor * Lambda;
        vector[Psi.Beta] += factor * Beta;
        vector[Category.LoIndex(category)] += factor * Lo;
        vector[Category.HiIndex(category, Psi.Categories(vector.Length))] += factor * Hi;
    }

    /// <summary>The score times a vector over ψ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(ReadOnlySpan<double> vector, int category) =>
        (Mu * vector[Psi.Mu])
        + (Lambda * vector[Psi.Lambda])
        + (Beta * vector[Psi.Beta])
        + (Lo * vector[Category.LoIndex(category)])
        + (Hi * vector[Category.HiIndex(category, Psi.Categories(vector.Length))]);
}
