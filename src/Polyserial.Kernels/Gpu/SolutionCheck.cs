using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>Judges a device's solution by the reference's sums at its point.</summary>
internal static class SolutionCheck
{
    // A covariance is taken before the last step, which may be 1e-6 long, and so it has that many digits fewer.
    private const double WeightOfCovariance = 1e-4;

    /// <summary>The largest of Newton's step from there, and the errors of the objective and the covariance.</summary>
    public static double ErrorOf(Solution solution, Evaluation request, Solver solver)
    {
        solution.Point.CopyTo(request.At);
        using var reference = new ReferenceEvaluator();
        reference.Evaluate([request]);
        var model = new Sums();
        request.WriteObjective(model);
        int size = model.Size;
        double[] factors = new double[Arrow<HostNumbers>.FactorsEach * size],
            step = [.. Enumerable.Range(0, size).Select(i => -model.Vector(i))],
            expected = new double[size * size],
            found = new double[size * size];
        bool isRegular = Arrow<HostNumbers>.Factor(model.Slots, size, new FreeFrom(Psi.Mu), 0, new(factors));
        Arrow<HostNumbers>.Solve(new(factors), size, new(step));
        var sandwich = new Sandwich<HostNumbers>(request.At, size, request.Sigma);
        HostNumbers outer = request.OuterProducts.Slots,
            row = new(new double[size]);
        if (solver == Solver.LikelihoodWithOpg)
        {
            isRegular &= Arrow<HostNumbers>.Factor(outer, size, new FreeFrom(Psi.Mu), 0, new(factors));
            sandwich.WriteInverse(new(factors), 1, row, new(expected));
        }
        else
        {
            double scale = (1 + request.Alpha) * (1 + request.Alpha);
            sandwich.Write(new(factors), request.Data.Slots, outer, scale, row, new(new double[size]), new(expected));
        }

        solution.WriteCovariance(rows: 1, found);
        double objective = Steps<HostNumbers>.Rescale(request.Alpha, model.Value, request.At[Psi.Lambda]);
        double worst = step.Append(Distance(solution.Objective, objective))
            .Concat(found.Zip(expected, (own, wanted) => WeightOfCovariance * Distance(own, wanted)))
            .Aggregate(0.0, (most, error) => Math.Max(most, Math.Abs(error)));
        return isRegular && !double.IsNaN(worst) ? worst : double.PositiveInfinity;
    }

    private static double Distance(double actual, double expected) => (actual - expected) / (1 + Math.Abs(expected));
}
