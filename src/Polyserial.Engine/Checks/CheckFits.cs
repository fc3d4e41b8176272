using Polyserial.Engine.Fitting;
using Polyserial.Engine.Model;
using Polyserial.Engine.Resampling;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Checks;

/// <summary>How a fit ended, with its ρ and that one's standard error.</summary>
internal readonly record struct Outcome(FitStatus Status, double Rho, double? Error);

/// <summary>Generated fits, easy and hard, by each way that leads to a back end.</summary>
internal static class CheckFits
{
    private const int Resamples = 12;

    private static readonly SimulationDesign Design = SimulationDesign.Parse(
        """
        version = 1
        n = 400
        rho = [0.3, -0.9, 0.99]
        thresholds = [[0.5], [-1.5, -0.5, 0.5, 1.5]]
        epsilon = [0, 0.05]
        alpha = [0, 0.5]
        contamination = [{ kind = "shifted-normal", shift = [[8, -1], [-300, 1]] }]
        """
    );

    private static readonly Estimator[] Estimators =
    [
        Estimator.MaximumLikelihood,
        Estimator.Robust(0.1),
        Estimator.Robust(1),
        Estimator.TwoStep,
    ];

    /// <summary>Data sets that are given whole, then a sweep, then a bootstrap.</summary>
    public static Outcome[] On(ExecutionOptions execution)
    {
        using var driver = new Driver(execution);
        FitRequest[] requests =
        [
            .. Design.Conditions.Select(each => new FitRequest(Design.Draw(each.Index, 0), Estimators)),
        ];
        var options = new BootstrapOptions { Resamples = Resamples };
        var request = new FitRequest(requests[0].Data, Estimators[..2]);
        BootstrapPlan plan = driver.Run(new PlanJob(options, seed: 1), [request], 1).Single();
        _ = ResampleOffloader.Run(driver, plan.Resamples(), Resamples).Count();
        return
        [
            .. driver
                .Run(FitJob.Instance, requests, requests.Length)
                .SelectMany(fits => fits)
                .Select(fit => new Outcome(fit.Status, fit.Estimate?.Rho ?? 0, fit.StandardErrors?.Rho)),
            .. Sweep
                .Fit(Design, [.. Design.Conditions.Select(each => (each, 1))], driver)
                .Select(fit => new Outcome(fit.Status, fit[Figure.Rho] ?? 0, fit[Figure.StandardError])),
            .. plan.Usable.SelectMany(draws =>
                draws.Statuses.Select(
                    (status, i) => new Outcome(status, draws.Values[Theta.Rho][i], draws.Errors[Theta.Rho][i])
                )
            ),
        ];
    }
}
