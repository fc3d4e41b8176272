using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>A request's <see cref="SolutionField"/>, from the reference's sums and the rules on the host.</summary>
internal static class ExpectedSolution
{
    public static double[] Of(Evaluation request, Solver solver)
    {
        using var reference = new ReferenceEvaluator();
        reference.Evaluate([request]);
        var model = new Sums();
        request.WriteObjective(model);
        int size = model.Size;
        static HostNumbers Room(int length) => new(new double[length]);
        HostNumbers factors = Room(Arrow<HostNumbers>.FactorsEach * size),
            outer = new(request.OuterProducts.Slots);
        var holds = new FreeFrom(solver == Solver.Robust ? Psi.Mu : Psi.Beta);
        double damping = Arrow<HostNumbers>.FactorDamped(new(model.Slots), size, holds, factors);
        double[] step = [.. Enumerable.Range(0, size).Select(i => -model.Vector(i))],
            covariance = new double[size * size];
        Arrow<HostNumbers>.Solve(factors, size, new(step));
        double gain = 0.5 * step.Select((entry, i) => entry * model.Vector(i)).Sum(),
            kappa = 1 + request.Alpha;
        var sandwich = new Sandwich<HostNumbers>(new(request.At), size, request.Sigma);
        bool inverts = solver == Solver.LikelihoodWithOpg;
        HostNumbers inverted = inverts ? outer : new(model.Slots);
        double ofStep = Arrow<HostNumbers>.Magnification(new(model.Slots), size, factors, request.SizeOfTerms);
        if (!Arrow<HostNumbers>.Factor(inverted, size, new FreeFrom(Psi.Mu), 0, factors))
        {
            throw new InvalidOperationException("A check case is singular.");
        }

        if (inverts)
        {
            sandwich.WriteInverse(factors, 1, Room(size), new(covariance));
        }
        else
        {
            HostNumbers data = new(request.Data.Slots);
            sandwich.Write(factors, data, outer, kappa * kappa, Room(size), Room(size), new(covariance));
        }

        double ofCovariance = Arrow<HostNumbers>.Magnification(inverted, size, factors, request.SizeOfTerms);
        return [model.Value, damping, gain, .. step, .. covariance, Math.Max(ofStep, ofCovariance)];
    }
}
