using Polyserial.Engine.Model;
using Polyserial.Engine.Numerics;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;
using Polyserial.Kernels;

namespace Polyserial.Engine.Inference;

/// <summary>The covariance of θ, from the sums of a fit's last evaluation and the delta method.</summary>
internal sealed class Covariance
{
    // Five times the whole range of ρ: the matrix is singular in all but name, as ML's is beside a gross error.
    private const double LargestRhoError = 10;

    private readonly ArrowSolver _solver = new();
    private readonly Sums _hessian = new();
    private double[] _rows = [];

    /// <summary>Two-step and sampling weights need more than the kernels' sums, and go row by row instead.</summary>
    public static Need NeedFor(Sample sample, Estimator estimator) =>
        sample.HasSamplingWeights || estimator.Kind == EstimatorKind.TwoStep ? Need.Derivatives : Need.OuterProducts;

    /// <summary>Null where a matrix is singular.</summary>
    public ParameterErrors? Estimate(Problem problem, StandardErrorMethod method)
    {
        bool opg = method != StandardErrorMethod.Sandwich && problem.Kind == EstimatorKind.MaximumLikelihood;
        double[]? matrix =
            problem.FinalNeed != Need.OuterProducts ? Influence.Of(problem)?.Covariance()
            : opg ? InverseOuterProduct(problem.Request, problem.Sample.N)
            : Sandwich(problem.Request, problem.Sample.N);
        return IfSound(matrix, problem.Size);
    }

    /// <summary>Null where the matrix is missing, or singular in all but name.</summary>
    public static ParameterErrors? IfSound(double[]? matrix, int size)
    {
        for (int i = 0; matrix is not null && i < size; i++)
        {
            if (matrix[(i * size) + i] is not (> 0 and < double.PositiveInfinity))
            {
                return null;
            }
        }

        return matrix is null || matrix[0] > LargestRhoError * LargestRhoError ? null : new(matrix, size);
    }

    /// <summary>(∂θ/∂ψ)·J⁻¹, row by row; empty where J is singular. Valid until the next call.</summary>
    public Span<double> Sensitivity(Evaluation evaluation)
    {
        evaluation.WriteObjective(_hessian);
        return SolveJacobian(evaluation, _hessian, 1 + evaluation.Alpha);
    }

    /// <summary>J⁻¹KJ⁻¹/n, where K = Σw·p^2α·uuᵀ − ξξᵀ and ξ = Σw·p^α·u.</summary>
    public double[]? Sandwich(Evaluation evaluation, double n)
    {
        Span<double> rows = Sensitivity(evaluation);
        if (rows.IsEmpty)
        {
            return null;
        }

        int size = evaluation.At.Length;
        Span<double> xi = stackalloc double[size],
            filled = stackalloc double[size];
        for (int i = 0; i < size; i++)
        {
            xi[i] = evaluation.Data.Vector(i);
        }

        double[] covariance = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> row = rows.Slice(i * size, size);
            evaluation.OuterProducts.Multiply(row, filled);
            Spans.AddScaled(filled, -Spans.Dot(row, xi), xi);
            WriteRow(covariance, i, filled, rows, 1 / n);
        }

        return covariance;
    }

    private static void WriteRow(
        double[] covariance,
        int i,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        double factor
    )
    {
        int size = left.Length;
        for (int j = 0; j <= i; j++)
        {
            covariance[(i * size) + j] = covariance[(j * size) + i] =
                factor * Spans.Dot(left, right.Slice(j * size, size));
        }
    }

    private double[]? InverseOuterProduct(Evaluation evaluation, double n)
    {
        Span<double> rows = SolveJacobian(evaluation, evaluation.OuterProducts, 1);
        if (rows.IsEmpty)
        {
            return null;
        }

        int size = evaluation.At.Length;
        Span<double> jacobian = _rows.AsSpan(size * size, size * size);
        Theta.WriteJacobian(evaluation.At, jacobian);
        double[] covariance = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            WriteRow(covariance, i, rows.Slice(i * size, size), jacobian, 1 / n);
        }

        return covariance;
    }

    private Span<double> SolveJacobian(Evaluation evaluation, Sums matrix, double factor)
    {
        int size = matrix.Size;
        Span<Hold> free = stackalloc Hold[size];
        if (!_solver.Factor(matrix, free))
        {
            return [];
        }

        Span<double> rows = Buffers.Reserve(ref _rows, 2 * size * size)[..(size * size)];
        Theta.WriteJacobian(evaluation.At, rows);
        foreach (ref double entry in rows)
        {
            entry *= factor;
        }

        for (int i = 0; i < size; i++)
        {
            _solver.Solve(rows.Slice(i * size, size));
        }

        return rows;
    }
}
