using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;
using Polyserial.Kernels.Rules;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Inference;

/// <summary>The covariance of θ, from the sums of a fit's last evaluation and the delta method.</summary>
internal sealed class Covariance
{
    // Five times the whole range of ρ: the matrix is singular in all but name, as ML's is beside a gross error.
    private const double LargestRhoError = 10;

    private readonly ArrowSolver _solver = new();
    private readonly Sums _hessian = new();

    /// <summary>Two-step and sampling weights need more than the kernels' sums, and go row by row instead.</summary>
    public static Need NeedFor(Sample sample, Estimator estimator) =>
        sample.HasSamplingWeights || estimator.Kind == EstimatorKind.TwoStep ? Need.Derivatives : Need.OuterProducts;

    /// <summary>Whether it inverts the outer product of the scores, in place of the sandwich.</summary>
    public static bool IsOpg(EstimatorKind kind, StandardErrorMethod method) =>
        kind == EstimatorKind.MaximumLikelihood && method == StandardErrorMethod.Opg;

    /// <summary>Null where a matrix is singular.</summary>
    public ParameterErrors? Estimate(Problem problem, StandardErrorMethod method)
    {
        double[] matrix = new double[problem.Size * problem.Size];
        return TryWrite(problem, method, matrix) ? new(matrix, problem.Size) : null;
    }

    /// <summary>False where a matrix is singular.</summary>
    public bool TryWrite(Problem problem, StandardErrorMethod method, double[] matrix)
    {
        bool isRegular;
        if (problem.FinalNeed != Need.OuterProducts)
        {
            double[]? ofRows = Influence.Of(problem)?.Covariance();
            ofRows?.CopyTo(matrix, 0);
            isRegular = ofRows is not null;
        }
        else
        {
            bool opg = IsOpg(problem.Kind, method);
            long n = problem.Sample.N;
            isRegular = opg ? TryInvert(problem.Request, n, matrix) : TrySandwich(problem.Request, n, matrix);
        }

        return isRegular && IsSound(matrix, problem.Size);
    }

    /// <summary>Null where the matrix is missing, or singular in all but name.</summary>
    public static ParameterErrors? IfSound(double[]? matrix, int size) =>
        matrix is not null && IsSound(matrix, size) ? new(matrix, size) : null;

    public static bool IsSound(double[] matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            if (matrix[(i * size) + i] is not (> 0 and < double.PositiveInfinity))
            {
                return false;
            }
        }

        return matrix[0] <= LargestRhoError * LargestRhoError;
    }

    /// <summary>(∂θ/∂ψ)·J⁻¹, row by row; empty where J is singular.</summary>
    public Span<double> Sensitivity(Evaluation evaluation)
    {
        if (!FactorHessian(evaluation))
        {
            return [];
        }

        int size = evaluation.At.Length;
        Span<double> rows = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            Span<double> row = rows.Slice(i * size, size);
            DeltaMethod(evaluation).WriteRow(i, new(row));
            _solver.Solve(row);
        }

        // J is the Hessian over 1 + α.
        foreach (ref double entry in rows)
        {
            entry *= 1 + evaluation.Alpha;
        }

        return rows;
    }

    /// <summary>Null where J is singular.</summary>
    public double[]? Sandwich(Evaluation evaluation, double n)
    {
        double[] covariance = new double[evaluation.At.Length * evaluation.At.Length];
        return TrySandwich(evaluation, n, covariance) ? covariance : null;
    }

    private static Sandwich<HostNumbers> DeltaMethod(Evaluation evaluation) =>
        new(new(evaluation.At), evaluation.At.Length, evaluation.Sigma);

    /// <summary>J⁻¹KJ⁻¹/n, where K = Σw·p^2α·uuᵀ − ξξᵀ and ξ = Σw·p^α·u.</summary>
    private bool TrySandwich(Evaluation evaluation, double n, double[] covariance)
    {
        if (!FactorHessian(evaluation))
        {
            return false;
        }

        double kappa = 1 + evaluation.Alpha;
        WideSandwich.Write(evaluation, _solver.Factors, kappa * kappa / n, covariance);
        return true;
    }

    /// <summary>The inverse of the scores' outer product, over n.</summary>
    private bool TryInvert(Evaluation evaluation, double n, double[] covariance)
    {
        if (!Factor(evaluation.OuterProducts))
        {
            return false;
        }

        Span<double> row = stackalloc double[evaluation.At.Length];
        DeltaMethod(evaluation).WriteInverse(_solver.Factors, 1 / n, new(row), new(covariance));
        return true;
    }

    private bool FactorHessian(Evaluation evaluation)
    {
        evaluation.WriteObjective(_hessian);
        return Factor(_hessian);
    }

    private bool Factor(Sums matrix) => _solver.Factor(matrix, holds: stackalloc Hold[matrix.Size]);
}
