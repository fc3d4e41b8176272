using System.Diagnostics;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Simd;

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

/// <summary>A tile of <see cref="PointDensity"/> for rows in any order of categories, computed on vectors.</summary>
internal sealed class RowDensities
{
    public const int Capacity = 64;

    // A cut this far from the latent mean cuts off nothing, so outer categories can share the inner ones' formula.
    private const double Beyond = 40;

    private readonly double[] _z = new double[Capacity],
        _middle = new double[Capacity],
        _halfWidth = new double[Capacity],
        _log2 = new double[Capacity],
        _power = new double[Capacity],
        _a = new double[Capacity],
        _b = new double[Capacity];
    private double _beta;

    public PointDensity this[int row] => PointDensity.From(_z[row], _beta, Log(row), _a[row], _b[row]);

    public double Z(int row) => _z[row];

    public double Log(int row) => Constants.Ln2 * _log2[row];

    /// <summary>p^α, in units where σ = 1.</summary>
    public double Power(int row) => _power[row];

    /// <summary>Writes each row's p^α times its score times a vector over ψ, less a constant.</summary>
    public void WriteScores(ReadOnlySpan<double> vector, ReadOnlySpan<int> categories, double less, Span<double> into)
    {
        int count = categories.Length;
        ReadOnlySpan<double> z = _z.AsSpan(0, count);
        ReadOnlySpan<double> a = _a.AsSpan(0, count);
        ReadOnlySpan<double> b = _b.AsSpan(0, count);
        ReadOnlySpan<double> power = _power.AsSpan(0, count);
        (double beta, double onMu, double onLambda, double onBeta) =
            (_beta, vector[Psi.Mu], vector[Psi.Lambda], vector[Psi.Beta]);
        Span<double> onCuts = stackalloc double[Psi.Categories(vector.Length) + 1];
        vector[Psi.FirstCut..].CopyTo(onCuts[1..]);
        onCuts[0] = onCuts[^1] = 0;
        for (int i = 0; i < categories.Length; i++)
        {
            // A table with both ends spares the branch on an outer category, which rows in any order would miss.
            var score = PointDensity.From(z[i], beta, 0, a[i], b[i]);
            double ofCuts = (score.Lo * onCuts[categories[i]]) + (score.Hi * onCuts[categories[i] + 1]);
            double ofHead = (score.Mu * onMu) + (score.Lambda * onLambda) + (score.Beta * onBeta);
            into[i] = (power[i] * (ofHead + ofCuts)) - less;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<double> x, ReadOnlySpan<int> categories, ReadOnlySpan<double> psi, double alpha)
    {
        double mu = psi[Psi.Mu];
        double perSigma = Math.Exp(-psi[Psi.Lambda]);
        double beta = _beta = psi[Psi.Beta];
        Span<double> cuts = stackalloc double[Psi.Categories(psi.Length) + 1];
        psi[Psi.FirstCut..].CopyTo(cuts[1..]);
        (cuts[0], cuts[^1]) = (double.NegativeInfinity, double.PositiveInfinity);
        Span<double> zs = _z.AsSpan(0, x.Length);
        Span<double> middles = _middle.AsSpan(0, x.Length);
        Span<double> halfWidths = _halfWidth.AsSpan(0, x.Length);
        for (int row = 0; row < x.Length; row++)
        {
            double z = double.MaxNative(double.MinNative((x[row] - mu) * perSigma, 1e9), -1e9);
            (double below, double above) = (cuts[categories[row]], cuts[categories[row] + 1]);
            double lo = double.MaxNative(below, double.MinNative(above, beta * z) - Beyond);
            double hi = double.MinNative(above, double.MaxNative(below, beta * z) + Beyond);
            zs[row] = z;
            middles[row] = 0.5 * (lo + hi);
            halfWidths[row] = 0.5 * (hi - lo);
        }

        if (SimdEvaluator.UsesAvx512)
        {
            RunStages<Avx512Lane<double>>(x.Length, alpha);
        }
        else
        {
            RunStages<VectorLane<double>>(x.Length, alpha);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(double[] values, int index) => ref Unsafe.As<double, T>(ref values[index]);

    /// <summary>These are the fit's own stages, which are compiled already.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void RunStages<T>(int count, double alpha)
        where T : unmanaged, IVectorLane<T>
    {
        Debug.Assert(count <= Capacity && Capacity % T.Width == 0, "A vector ends within the arrays.");
        int width = T.Width,
            vectors = (count + width - 1) / width;
        PointVector<T>* rows = stackalloc PointVector<T>[Capacity / width];
        for (int v = 0, i = 0; v < vectors; v++, i += width)
        {
            rows[v].Z = At<T>(_z, i);
            rows[v].Weight = default;
            rows[v].A = At<T>(_middle, i);
            rows[v].B = At<T>(_halfWidth, i);
        }

        Stages<T>.InnerCells(rows, vectors, _beta);
        Stages<T>.LogDensities(rows, vectors);
        Stages<T>.Powers(rows, vectors, alpha, sumsExcess: false);
        for (int v = 0, i = 0; v < vectors; v++, i += width)
        {
            At<T>(_a, i) = rows[v].A;
            At<T>(_b, i) = rows[v].B;
            At<T>(_log2, i) = rows[v].Log2;
            At<T>(_power, i) = rows[v].Power;
        }
    }
}
