using System.Numerics;
using System.Runtime.InteropServices;
using Polyserial.Engine.Inference;
using Polyserial.Engine.Pearson;

namespace Polyserial.Engine.Matrix;

/// <summary>The pairs of two continuous columns.</summary>
internal sealed class PearsonPairs(MatrixOptions options) : IPairModel
{
    public IEnumerable<PairEstimate> Fit(IEnumerable<PairTask> tasks, long count, MatrixMachine machine) =>
        machine.Run(tasks, costOfRow: 1, kernels => new PearsonSolver(kernels, options.Estimator.Alpha), Fit);

    private PairEstimate Fit(PairTask task, PearsonSolver solver, CancellationToken cancellation)
    {
        ReadOnlySpan<double> x = task.Sample.Continuous[task.First].Span;
        ReadOnlySpan<double> y = task.Sample.Continuous[task.Second].Span;
        solver.Fit(x, y, task.Sample.Weights, task.Parent?.Start as PearsonEstimate, cancellation);
        if (task.Parent is not null)
        {
            return new(task, solver.Estimate?.Rho);
        }

        double? mlRho = solver.Estimate is null || !options.Diagnose ? null : solver.MlRho();
        var estimate = new PairEstimate(task, solver.Estimate?.Rho)
        {
            Status = solver.Defect?.Status ?? FitStatus.Converged,
            N = solver.N,
            Warnings = PearsonDefects.WarningOf(solver, mlRho) is { } warning ? [warning] : [],
            MlRho = mlRho,
            Guess = solver.Defect?.Status == FitStatus.Separation ? solver.Guess : 0,
            Start = solver.Estimate,
            Margins = solver.Estimate is { } fit ? (fit.FirstMargin, fit.SecondMargin) : default,
        };
        return estimate.Rho is null
            ? estimate
            : estimate.With(new OfPoints(task, solver.Influence(), solver.Total), options);
    }

    private sealed class OfPoints(PairTask task, PearsonInfluence influence, double total) : PairInfluence(total)
    {
        private const int Vectors = 32;

        public override void Write(ReadOnlySpan<int> rows, Span<double> values)
        {
            ReadOnlySpan<double> x = task.Sample.Continuous[task.First].Span;
            ReadOnlySpan<double> y = task.Sample.Continuous[task.Second].Span;
            Span<Vector<double>> first = stackalloc Vector<double>[Vectors],
                second = stackalloc Vector<double>[Vectors];
            Span<double> xs = MemoryMarshal.Cast<Vector<double>, double>(first),
                ys = MemoryMarshal.Cast<Vector<double>, double>(second);
            for (int done = 0; done < rows.Length; done += xs.Length)
            {
                ReadOnlySpan<int> some = rows.Slice(done, Math.Min(xs.Length, rows.Length - done));
                for (int i = 0; i < some.Length; i++)
                {
                    (xs[i], ys[i]) = (x[some[i]], y[some[i]]);
                }

                influence.Write(first[..((some.Length + Vector<double>.Count - 1) / Vector<double>.Count)], second);
                xs[..some.Length].CopyTo(values[done..]);
            }
        }
    }
}
