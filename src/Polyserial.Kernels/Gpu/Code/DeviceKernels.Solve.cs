using ILGPU;
using Polyserial.Kernels.Rules;
using DeviceArrow = Polyserial.Kernels.Rules.Arrow<Polyserial.Kernels.Gpu.DeviceNumbers>;

namespace Polyserial.Kernels.Gpu;

internal static partial class DeviceKernels
{
    /// <summary>
    /// The scratch of one thread of <see cref="Solve"/>: the objective's sums, its factors, two vectors.
    /// </summary>
    internal static int SolveRows(int categories) =>
        Slot.Count(categories) + ((DeviceArrow.FactorsEach + 2) * Psi.Length(categories));

    /// <summary>
    /// A thread turns one request's sums into Newton's step and, given outer products, the covariance.
    /// </summary>
    public static void Solve(Index1D thread, DeviceMemory memory)
    {
        ArrayView<int> plan = memory.Plan;
        int request = RequestRow(thread);
        int slots = Slot.Count(plan[request + RequestField.Categories]),
            size = Psi.Length(plan[request + RequestField.Categories]),
            solver = plan[request + RequestField.Solver];
        var parameters = new DeviceNumbers(memory.Parameters, plan[request + RequestField.FirstParameter], 1);
        var data = new DeviceNumbers(memory.Sums, plan[request + RequestField.FirstSum], 1);
        var answer = new DeviceNumbers(memory.Answers, plan[request + RequestField.FirstAnswer], 1);
        var model = new DeviceNumbers(memory.Partials, thread, plan[RoundField.Requests]);
        DeviceNumbers integral = data.From(slots),
            factors = model.From(slots),
            vector = factors.From(DeviceArrow.FactorsEach * size);
        double alpha = parameters[ParameterField.Alpha],
            kappa = 1 + alpha;
        for (int slot = 0; slot < slots; slot++)
        {
            model[slot] = kappa * (integral[slot] - data[slot]);
        }

        var holds = new FreeFrom(solver == (int)Solver.Robust ? Psi.Mu : Psi.Beta);
        double damping = DeviceArrow.FactorDamped(model, size, holds, factors),
            gain = 0;
        for (int i = 0; i < size; i++)
        {
            vector[i] = -model[Sums.VectorSlot(i)];
            damping = i >= Psi.FirstCut && DeviceArrow.IsFlat(model, i) ? double.PositiveInfinity : damping;
        }

        DeviceArrow.Solve(factors, size, vector);
        for (int i = 0; i < size; i++)
        {
            answer[SolutionField.Step + i] = vector[i];
            gain += 0.5 * model[Sums.VectorSlot(i)] * vector[i];
        }

        answer[SolutionField.Objective] = Evaluation.ObjectiveOf(alpha, data[Slot.Value], integral[Slot.Value]);
        answer[SolutionField.Damping] = damping;
        answer[SolutionField.Gain] = gain;
        if (plan[request + RequestField.Need] != (int)Need.OuterProducts)
        {
            return;
        }

        DeviceNumbers outer = data.From(2 * slots),
            covariance = answer.From(SolutionField.Step + size);
        bool inverts = solver == (int)Solver.LikelihoodWithOpg;
        var sandwich = new Sandwich<DeviceNumbers>(
            parameters.From(ParameterField.Psi),
            size,
            1 / parameters[ParameterField.PerSigma]
        );
        double terms = alpha == 0 ? 1 : kappa * integral[Slot.Value];
        double ofStep = DeviceArrow.Magnification(model, size, factors, terms);
        DeviceNumbers inverted = inverts ? outer : model;

        // The robust step's factors are the sandwich's, unless they are damped.
        bool isRegular =
            solver == (int)Solver.Robust
                ? damping == 0
                : DeviceArrow.Factor(inverted, size, new FreeFrom(Psi.Mu), 0, factors);
        covariance[size * size] = Math.Max(ofStep, DeviceArrow.Magnification(inverted, size, factors, terms));
        if (!isRegular)
        {
            covariance[0] = 0;
        }
        else if (inverts)
        {
            sandwich.WriteInverse(factors, 1, vector, covariance);
        }
        else
        {
            sandwich.Write(factors, data, outer, kappa * kappa, vector, vector.From(size), covariance);
        }
    }
}
