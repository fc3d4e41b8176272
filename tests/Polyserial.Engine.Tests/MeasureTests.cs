using MathNet.Numerics.Statistics;
using Polyserial.Engine.Simulation;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

/// <summary>A sweep's measures, each computed again from refitted repetitions.</summary>
public sealed class MeasureTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Measures_are_those_of_the_refitted_repetitions()
    {
        SimulationDesign design = Design("reps = 400; n = 22; rho = 0.8; mu = 2; alpha = 1");
        FitResult[] all =
        [
            .. Enumerable.Range(0, 400).Select(repetition => design.Draw(0, repetition).Fit(Estimator.Robust(1))),
        ];
        FitResult[] fits = Array.FindAll(all, fit => fit.Status == FitStatus.Converged),
            whole = Array.FindAll(fits, fit => fit.Levels.Count == 5);
        double[] rhos = [.. fits.Select(fit => fit.Estimate.Rho)],
            truth = design.Conditions[0].Truth.Values.ToArray();
        double Angle(double[] theta) =>
            180 / Math.PI * Math.Acos(Math.Abs(1 - MathNet.Numerics.Distance.Cosine(theta, truth)));

        SimulationCell cell = Sweep.Run(design, _folder.Root).Cells.Single();

        Assert.InRange(cell.Failed, 1, 100);
        Assert.Equal((400 - fits.Length, fits.Length - whole.Length), (cell.Failed, cell.MissingLevels));
        Assert.Equal(all.Count(fit => fit.Status == FitStatus.Separation), cell.Statuses[FitStatus.Separation]);
        AssertClose(rhos.StandardDeviation() / Math.Sqrt(rhos.Length), cell.Mean.Value.MonteCarloError.Value, 1e-12);
        AssertClose(
            [
                rhos.Mean(),
                rhos.Mean() - 0.8,
                rhos.StandardDeviation(),
                rhos.Select(rho => rho - 0.8).RootMeanSquare(),
                fits.Average(fit => fit.StandardErrors.Rho),
                fits.Average(fit => fit.StandardErrors.Rho) - rhos.StandardDeviation(),
                fits.Average(fit => fit.Interval.Value.Lower <= 0.8 && fit.Interval.Value.Upper >= 0.8 ? 1.0 : 0),
                fits.Average(fit => fit.Interval.Value.Upper - fit.Interval.Value.Lower),
                fits.Average(fit => fit.Estimate.PointPolyserial([.. fit.Levels.Select(level => (double)level)]))
                    - design.Conditions[0].Truth.PointPolyserial(),
                whole.Select(fit => Angle(fit.Theta())).RootMeanSquare(),
            ],
            new[]
            {
                cell.Mean,
                cell.Bias,
                cell.StandardDeviation,
                cell.Rmse,
                cell.MeanStandardError,
                cell.StandardErrorBias,
                cell.Coverage,
                cell.IntervalLength,
                cell.PointPolyserialBias,
                cell.AngleRmse,
            }.Select(measure => measure.Value.Value),
            1e-9
        );
    }

    [Fact]
    public void Monte_Carlo_errors_and_quantiles_are_those_of_the_refitted_repetitions()
    {
        // Three parts, whose tallies are merged.
        const int Count = 2301;
        SimulationDesign design = Design($"reps = {Count}; n = 80; rho = 0.8; alpha = 0");
        var paper = new FitOptions { StandardErrors = StandardErrorMethod.Opg };
        FitResult[] fits = [.. Enumerable.Range(0, Count).Select(i => design.Draw(0, i).Fit(Estimators[0], paper))];
        double[] rhos = [.. fits.Select(fit => fit.Estimate.Rho).Order()];
        static double ErrorOfMean(IEnumerable<double> values) => values.StandardDeviation() / Math.Sqrt(Count);

        // By the delta method, the root of a mean m has the error of m over 2√m.
        static double ErrorOfRoot(IEnumerable<double> deviations) =>
            ErrorOfMean(deviations.Select(each => each * each)) / (2 * deviations.RootMeanSquare());
        double ofDeviation = ErrorOfRoot(rhos.Select(rho => rho - rhos.Mean())),
            ofMeanError = ErrorOfMean(fits.Select(fit => fit.StandardErrors.Rho));

        SimulationCell cell = Sweep.Run(design, _folder.Root).Cells.Single();

        AssertClose(
            [
                ErrorOfRoot(rhos.Select(rho => rho - 0.8)),
                ofDeviation,
                ofMeanError,
                double.Hypot(ofMeanError, ofDeviation),
            ],
            new[] { cell.Rmse, cell.StandardDeviation, cell.MeanStandardError, cell.StandardErrorBias }.Select(
                measure => measure.Value.MonteCarloError.Value
            ),
            1e-10
        );
        AssertClose([rhos[57], rhos[575], rhos[1150], rhos[1725], rhos[2243]], cell.Quantiles, 1e-4);
    }

    [Fact]
    public void Under_a_copula_the_true_point_polyserial_is_that_of_the_data()
    {
        const string Clayton = "distribution = 'clayton'; rho = 0.7; thresholds = [1]; alpha = 0;";
        DataSet population = Draw(Clayton + "n = 100000");
        SimulationDesign design = Design(Clayton + "reps = 1");
        AssertClose(
            design.Draw(0, 0).Fit(Estimators[0]).PointPolyserial.Value
                - Correlation.Pearson(population.X.ToArray(), population.Y.ToArray().Select(y => (double)y)),
            Sweep.Run(design, _folder.Root).Cells.Single().PointPolyserialBias.Value.Value,
            0.01
        );
    }
}
