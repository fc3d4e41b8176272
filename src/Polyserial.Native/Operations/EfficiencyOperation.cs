using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>The efficiency of each α at a true model, or the α for each wanted efficiency.</summary>
internal static class EfficiencyOperation
{
    public static Work Prepare(Arguments arguments)
    {
        Argument thresholds = arguments["thresholds"];
        Argument target = arguments["target"];
        double rho = arguments["rho"].Number("must be from -0.9999 to 0.9999.", rho => Math.Abs(rho) <= 0.9999) ?? 0.5;
        double[] cuts = thresholds.Numbers() ?? [-1.5, -0.5, 0.5, 1.5];
        ModelParameters truth = thresholds.Blame(() => new ModelParameters(rho, 0, 1, cuts));
        double[]? given = FitChoices.ReadAlphas(arguments["alpha"]);
        double[]? targets = target.Numbers();
        if (given is not null && targets is not null)
        {
            throw target.Fault("finds alpha. Give either it or `alpha`.");
        }

        return new(job =>
        {
            double[] Each(double[] values, Argument blamed, Func<ModelParameters, double, double> compute) =>
                Array.ConvertAll(values, value =>
                {
                    job.Cancellation.ThrowIfCancellationRequested();
                    return blamed.Blame(() => compute(truth, value));
                });

            double[] alphas = targets is null
                ? given ?? [0, 0.1, 0.25, 0.5, 0.75, 1]
                : Each(targets, target, Efficiency.AlphaFor);
            return new Fields { { "alpha", alphas }, { "efficiency", Each(alphas, thresholds, Efficiency.At) } };
        });
    }
}
