using Polyserial.Engine.Simulation;

namespace Polyserial.Engine.Benchmarking;

/// <summary>A whole job through the public API, at any size: its drawing, inference, storage and summary.</summary>
/// <param name="Name">What the report calls it.</param>
/// <param name="FitsPerUnit">The fits in one unit of its size.</param>
/// <param name="Sizes">The size at which back ends are compared, and the largest that is run in one call.</param>
/// <param name="IsNested">Whether a larger run begins with a smaller one's figures.</param>
/// <param name="Run">Runs it at a size, and returns its figures of ρ, with NaN for a fit that failed.</param>
internal sealed record TimedJob(
    string Name,
    int FitsPerUnit,
    (int Least, int Most) Sizes,
    bool IsNested,
    Func<ExecutionOptions, int, CancellationToken, double[]> Run
)
{
    // A prime number of data sets, so that no two chunks of a batch are alike.
    private const int Distinct = 61;

    /// <summary>The main preset; then resamples of, and a batch of, robust fits to 500 rows with five levels.</summary>
    public static TimedJob[] All()
    {
        var main = SimulationDesign.Preset("main");
        var clean = SimulationDesign.Parse("version = 1");
        DataSet[] sets = [.. Enumerable.Range(0, Distinct).Select(repetition => clean.Draw(0, repetition))];
        Estimator[] robust = [Estimator.Robust(0.5)];

        double[] Resample(ExecutionOptions execution, int count, CancellationToken cancellation)
        {
            var options = new BootstrapOptions { Resamples = count, Seed = 1, Execution = execution };
            return Bootstrap.RunMany([sets[0]], robust, options, null, cancellation).Single()[0].Rho!.Draws.ToArray();
        }

        double[] FitBatch(ExecutionOptions execution, int count, CancellationToken cancellation)
        {
            using var session = new Session(execution);
            FitRequest[] distinct = Array.ConvertAll(sets, set => new FitRequest(set, robust));
            FitRequest[] requests = [.. Enumerable.Range(0, count).Select(i => distinct[i % Distinct])];
            return [.. session.FitEach(requests, (_, fits) => fits[0].Estimate?.Rho ?? double.NaN, cancellation)];
        }

        return
        [
            new("sweep", main.Conditions.Count * main.Methods.Count, (2, 20_000), IsNested: false, (at, count, stop) =>
                MeansOf(main with { Repetitions = count }, at, stop)
            ),
            new("bootstrap", 1, (Distinct, 1_000_000), IsNested: true, Resample),
            new("batch", 1, (Distinct, 1_000_000), IsNested: true, FitBatch),
        ];
    }

    private static double[] MeansOf(SimulationDesign design, ExecutionOptions execution, CancellationToken cancellation)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("polyserial-benchmark-");
        try
        {
            var options = new SweepOptions { Execution = execution };
            SweepSummary summary = Sweep.Run(design, folder.FullName, options, null, cancellation)!;
            return [.. summary.Cells.Select(cell => cell.Mean?.Value ?? double.NaN)];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
