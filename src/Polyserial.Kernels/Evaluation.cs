using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Polyserial.Kernels;

/// <summary>How much an evaluation must give. Each level includes those before it.</summary>
internal enum Need
{
    Value,
    Derivatives,
    OuterProducts,
}

/// <summary>
/// A question to a back end, and its answer. The answer is in units where the asked σ is 1: the density is σ·p, and a
/// derivative by μ is by μ/σ. So nothing overflows or underflows with the units of x.
/// </summary>
internal sealed class Evaluation
{
    private double[] _psi = [];
    private double _logSigma = double.NaN;

    public PointSet Points { get; private set; } = null!;

    public double Alpha { get; private set; }

    public Span<double> At
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _psi.AsSpan()[..Data.Size];
    }

    /// <summary>exp(λ), which several steps need of each evaluation.</summary>
    public double Sigma
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (_psi[Psi.Lambda] != _logSigma)
            {
                _logSigma = _psi[Psi.Lambda];
                field = Math.Exp(_psi[Psi.Lambda]);
            }

            return field;
        }
    }

    public Need Need { get; set; }

    /// <summary>
    /// Whether about six digits will do, as while the minimum is still far. A back end may give more.
    /// </summary>
    public bool MayBeRough { get; set; }

    /// <summary>
    /// Over the points, with e = w·p^α: Σw·(p^α − 1)/α (Σwℓ at α = 0), Σe·u and Σe·(αuuᵀ + ∂²ℓ).
    /// </summary>
    public Sums Data { get; } = new();

    /// <summary>
    /// With κ = 1 + α: ∫p^κ, ∫p^κ·u, and the paper's matrix A = ∫p^κ·(κuuᵀ + ∂²ℓ). Not set at α = 0.
    /// </summary>
    public Sums Integral { get; } = new();

    /// <summary>Σw·p^2α·u and Σw·p^2α·uuᵀ, from which the paper's matrix K follows.</summary>
    public Sums OuterProducts { get; } = new();

    /// <summary>The name of the back end that gave the last answer.</summary>
    public string Backend { get; set; } = "";

    /// <summary>The divergence, for weights that sum to 1. At α = 0 it is the mean negative log-likelihood.</summary>
    public double Objective => ObjectiveOf(Alpha, Data.Value, Integral.Value);

    /// <summary>About the size of the terms whose differences are the derivatives.</summary>
    public double SizeOfTerms => SizeOfTermsOf(Alpha, Integral.Value);

    public static double SizeOfTermsOf(double alpha, double integral) => alpha == 0 ? 1 : (1 + alpha) * integral;

    public static double ObjectiveOf(double alpha, double data, double integral) =>
        alpha == 0 ? -data : integral - 1 - ((1 + alpha) * data);

    public void Bind(PointSet points, double alpha)
    {
        Points = points;
        Alpha = alpha;
        MayBeRough = false;
        int size = Psi.Length(points.Categories);
        Buffers.Reserve(ref _psi, size);
        Data.Reset(size);
        Integral.Reset(size);
        OuterProducts.Reset(size);
    }

    /// <summary>Writes the objective with its gradient and Hessian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteObjective(Sums objective)
    {
        // The number of slots is even, so they go in pairs.
        Span<Vector128<double>> slots = MemoryMarshal.Cast<double, Vector128<double>>(objective.Resize(Data.Size));
        ReadOnlySpan<Vector128<double>> data = MemoryMarshal.Cast<double, Vector128<double>>(Data.Slots),
            integral = MemoryMarshal.Cast<double, Vector128<double>>(Integral.Slots);
        var kappa = Vector128.Create(1 + Alpha);
        for (int i = 0; i < slots.Length; i++)
        {
            slots[i] = kappa * (integral[i] - data[i]);
        }

        objective.Value = Objective;
    }
}

/// <summary>A back end, as one thread uses it.</summary>
internal interface IEvaluator : IDisposable
{
    /// <summary>Answers every request. An answer never depends on the other requests.</summary>
    void Evaluate(ReadOnlySpan<Evaluation> requests);
}
