using ILGPU;
using Polyserial.Kernels.Rules;
using DeviceArrow = Polyserial.Kernels.Rules.Arrow<Polyserial.Kernels.Gpu.DeviceNumbers>;
using DeviceSteps = Polyserial.Kernels.Rules.Steps<Polyserial.Kernels.Gpu.DeviceNumbers>;

namespace Polyserial.Kernels.Gpu;

// Newton's method, by the rules that the host follows. A search is followed only while it stays clear of every edge.
// Any other joins no queue again, and its solution keeps 0 evaluations.
internal static partial class DeviceKernels
{
    /// <summary>The few searches that take longer would hold up their whole batch, round by round.</summary>
    public const int MostEvaluations = 24;

    // After so many, too few searches are left for two kinds of rough round to pay.
    private const int Straggling = 6;

    /// <summary>A thread adds up one search's sums, decides on them, and asks again or writes the solution.</summary>
    public static void Step(Index1D thread, DeviceMemory memory)
    {
        if (!TryEndRound(thread, memory, out Round round))
        {
            return;
        }

        Request search = round.RequestAt(memory, thread);
        DeviceNumbers parameters = search.Parameters,
            asked = search.Asked,
            point = search.Point;
        int size = search.Size;
        var scratch = new StepScratch(new(memory.Sums, thread, round.Count), search[RequestField.Categories]);
        AddUp(memory, round, thread, scratch.Data, scratch.Slots);
        double alpha = parameters[ParameterField.Alpha],
            integral = scratch.Model[Slot.Value],
            objective = Evaluation.ObjectiveOf(alpha, scratch.Data[Slot.Value], integral),
            sigma = 1 / parameters[ParameterField.PerSigma];
        var control = StepControl.Unpack(
            search[RequestField.Control],
            parameters[ParameterField.Value],
            parameters[ParameterField.StepLength]
        );
        search[RequestField.Evaluations]++;
        StepAction action = StepAction.Fail;
        if (
            control.HasValue
            && !control.Accepts(DeviceSteps.Rescale(alpha, objective, asked[Psi.Lambda] - point[Psi.Lambda]))
        )
        {
            action = control.Backtrack();
        }
        else if (DeviceSteps.IsClear(asked, size) && sigma >= parameters[ParameterField.LeastSigma])
        {
            asked.CopyTo(point, size);
            double damping = FindStep(search, scratch);
            parameters[ParameterField.PointSigma] = sigma;
            parameters[ParameterField.StepSize] = DeviceSteps.SizeOf(search.Step, point, size);
            action = control.Advance(objective, parameters[ParameterField.StepSize], damping, false, false);
        }

        if (action == StepAction.Finish)
        {
            double magnification = WriteCovariance(search, scratch, Evaluation.SizeOfTermsOf(alpha, integral));
            objective += DeviceSteps.Gain(scratch.Model, search.Step, size);
            objective = DeviceSteps.Rescale(alpha, objective, point[Psi.Lambda]);
            DeviceSteps.Move(point, size, 1, search.Step, sigma, point);
            if (!control.IsRough || DeviceSteps.Settles(point, size, magnification, scratch.Covariance[0]))
            {
                WriteSolution(memory, search, objective, scratch.Covariance);
                return;
            }

            control = new(isNearMinimum: true, Need.OuterProducts, mayEndRough: false);
            action = StepAction.Repeat;
        }

        if (action == StepAction.Move)
        {
            double safe = DeviceSteps.SafeFraction(search.Step, point, size, parameters[ParameterField.StepSize]),
                unit = parameters[ParameterField.PointSigma];
            DeviceSteps.Move(point, size, control.StepLength * safe, search.Step, unit, asked);
        }
        else
        {
            point.CopyTo(asked, size);
        }

        if (action is StepAction.Move or StepAction.Repeat && search[RequestField.Evaluations] < MostEvaluations)
        {
            Ask(search, control);
        }
    }

    private static void Ask(Request search, StepControl control)
    {
        search[RequestField.Control] = control.Pack();
        search[RequestField.Need] = (int)control.Need;
        search.Parameters[ParameterField.Value] = control.Value;
        search.Parameters[ParameterField.StepLength] = control.StepLength;
        search.Parameters[ParameterField.PerSigma] = DeviceNumbers.Exp(-search.Asked[Psi.Lambda]);
        if (!control.IsRough || !Request.CanBeRough(search.Asked[Psi.Beta]))
        {
            search.Join(RequestQueue.Precise);
        }
        else if (control.Need == Need.OuterProducts && search[RequestField.Evaluations] < Straggling)
        {
            search.Join(RequestQueue.RoughAndLast);
        }
        else
        {
            search.Join(RequestQueue.Rough);
        }
    }

    /// <summary>Returns the damping, which is infinite where there is no step or a cut is flat.</summary>
    private static double FindStep(Request search, StepScratch scratch)
    {
        DeviceNumbers model = scratch.Model,
            step = search.Step;
        double kappa = 1 + search.Parameters[ParameterField.Alpha];
        for (int slot = 0; slot < scratch.Slots; slot++)
        {
            model[slot] = kappa * (model[slot] - scratch.Data[slot]);
        }

        int size = search.Size;
        var holds = new FreeFrom(search[RequestField.Solver] == (int)Solver.Robust ? Psi.Mu : Psi.Beta);
        double damping = DeviceArrow.FactorDamped(model, size, holds, scratch.Factors);
        for (int i = 0; i < size; i++)
        {
            step[i] = -model[Sums.VectorSlot(i)];
            damping = i >= Psi.FirstCut && DeviceArrow.IsFlat(model, i) ? double.PositiveInfinity : damping;
        }

        DeviceArrow.Solve(scratch.Factors, size, step);
        return damping;
    }

    /// <summary>
    /// Writes N times the covariance of θ, or 0 in its first entry where it is singular. Returns how much the step and
    /// the covariance can magnify rounding.
    /// </summary>
    private static double WriteCovariance(Request search, StepScratch scratch, double terms)
    {
        int size = search.Size,
            solver = search[RequestField.Solver];
        bool inverts = solver == (int)Solver.LikelihoodWithOpg;
        DeviceNumbers factors = scratch.Factors,
            inverted = inverts ? scratch.Outer : scratch.Model;
        double ofStep = DeviceArrow.Magnification(scratch.Model, size, factors, terms),
            kappa = 1 + search.Parameters[ParameterField.Alpha];
        var sandwich = new Sandwich<DeviceNumbers>(search.Point, size, search.Parameters[ParameterField.PointSigma]);

        // A robust search finishes only undamped, so the factors of its step are the sandwich's.
        if (solver != (int)Solver.Robust && !DeviceArrow.Factor(inverted, size, new FreeFrom(Psi.Mu), 0, factors))
        {
            scratch.Covariance[0] = 0;
        }
        else if (inverts)
        {
            sandwich.WriteInverse(factors, 1, scratch.Row, scratch.Covariance);
        }
        else
        {
            DeviceNumbers row = scratch.Row,
                filled = row.From(size);
            sandwich.Write(factors, scratch.Data, scratch.Outer, kappa * kappa, row, filled, scratch.Covariance);
        }

        return Math.Max(ofStep, DeviceArrow.Magnification(inverted, size, factors, terms));
    }

    private static void WriteSolution(DeviceMemory memory, Request search, double objective, DeviceNumbers covariance)
    {
        DeviceNumbers solution = SolutionOf(memory, search);
        int size = search.Size;
        solution[SolutionField.Objective] = objective;
        solution[SolutionField.Evaluations] = search[RequestField.Evaluations];
        search.Point.CopyTo(solution.From(SolutionField.Psi), size);
        for (int i = 0, at = SolutionField.Psi + size; i < size; i++, at += i)
        {
            covariance.From(i * size).CopyTo(solution.From(at), i + 1);
        }
    }

    private static DeviceNumbers SolutionOf(DeviceMemory memory, Request search) =>
        new(memory.Answers, search.Index * SolutionField.Count(Psi.Length(memory.Plan[PlanField.Levels])), 1);
}
