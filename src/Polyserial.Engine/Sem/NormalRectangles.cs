using System.Runtime.CompilerServices;
using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Engine.Sem;

/// <summary>A number for each side of a rectangle: where it lies, or a derivative along that.</summary>
internal readonly record struct Sides(double FirstLow, double FirstHigh, double SecondLow, double SecondHigh)
{
    public Sides Plus(double factor, in Sides other) =>
        new(
            FirstLow + (factor * other.FirstLow),
            FirstHigh + (factor * other.FirstHigh),
            SecondLow + (factor * other.SecondLow),
            SecondHigh + (factor * other.SecondHigh)
        );
}

/// <summary>
/// A rectangle's probability P, Rise = ∂P/∂ρ, Bend = ∂²P/∂ρ², and how the first two move with its sides.
/// </summary>
internal readonly record struct Rectangle(double P, double Rise, double Bend, Sides OfP, Sides OfRise);

/// <summary>The standard bivariate normal over many rectangles.</summary>
internal sealed class NormalRectangles
{
    private const int Tile = 64;

    private readonly BivariateNormal<VectorLane<double>> _corners = new();

    /// <summary>
    /// ∂F/∂ρ is the density f. With u = (a − ρb)/s² and v = (b − ρa)/s², f moves by −fu along a, by −fv along b, and by
    /// f(uv + ρ/s²) along ρ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<Sides> sides, double rho, Span<Rectangle> results)
    {
        double perS2 = 1 / ((1 - rho) * (1 + rho));
        Span<double> fu = stackalloc double[4];
        Span<double> fv = stackalloc double[4];
        Span<double> fuv = stackalloc double[4];
        for (int start = 0; start < sides.Length; start += Tile)
        {
            int length = Math.Min(Tile, sides.Length - start);
            _corners.Layout(4 * length);
            Span<double> a = _corners.A;
            Span<double> b = _corners.B;
            for (int i = 0; i < length; i++)
            {
                ref readonly Sides own = ref sides[start + i];
                a[4 * i] = a[(4 * i) + 1] = own.FirstLow;
                a[(4 * i) + 2] = a[(4 * i) + 3] = own.FirstHigh;
                b[4 * i] = b[(4 * i) + 2] = own.SecondLow;
                b[(4 * i) + 1] = b[(4 * i) + 3] = own.SecondHigh;
            }

            _corners.Evaluate(rho);
            Span<double> cdf = _corners.Cdf;
            Span<double> density = _corners.Density;
            Span<double> alongA = _corners.AlongA;
            Span<double> alongB = _corners.AlongB;
            for (int i = 0, at = 0; i < length; i++, at += 4)
            {
                for (int k = 0; k < 4; k++)
                {
                    double u = (a[at + k] - (rho * b[at + k])) * perS2;
                    double v = (b[at + k] - (rho * a[at + k])) * perS2;
                    (fu[k], fv[k], fuv[k]) = (-density[at + k] * u, -density[at + k] * v, density[at + k] * u * v);
                }

                double rise = Inside(density.Slice(at, 4));
                results[start + i] = new(
                    Inside(cdf.Slice(at, 4)),
                    rise,
                    Inside(fuv) + (rho * perS2 * rise),
                    AlongSides(alongA.Slice(at, 4), alongB.Slice(at, 4)),
                    AlongSides(fu, fv)
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Inside(Span<double> corners) => corners[3] - corners[2] - (corners[1] - corners[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Sides AlongSides(Span<double> alongA, Span<double> alongB) =>
        new(alongA[0] - alongA[1], alongA[3] - alongA[2], alongB[0] - alongB[2], alongB[3] - alongB[1]);
}
