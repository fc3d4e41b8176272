using BenchmarkDotNet.Running;
using Polyserial.Bench;
using Polyserial.Bench.Gpu;

Action? run = args switch
{
    ["fit"] => () => Targets.Run(tool: null),
    ["targets"] => () => Targets.Run("polyserial"),
    ["targets", string tool] => () => Targets.Run(tool),
    ["cliffs"] => Cliffs.Run,
    ["backends"] => BackendsByBatch.Run,
    ["peak"] => PeakShare.Run,
    ["gpu-model"] => ThroughputModel.Run,
    ["coverage"] => Studies.Coverage,
    ["normality"] => Studies.Normality,
    ["lanes", .. string[] options] => () => BenchmarkRunner.Run<LaneBenchmarks>(args: options),
    _ => null,
};
if (run is null)
{
    Console.Error.WriteLine(
        """
        Usage: dotnet run -c Release --project src/Polyserial.Bench -- COMMAND
          fit             A robust fit against lavaan, polycor and the reference (needs R with lavaan and polycor).
          targets [TOOL]  That, and the installed tool's sweep, bootstrap, large file, start-up and thread scaling.
          cliffs          The cost of a fit by N, levels, rho and outliers.
          backends        reference, simd and gpu by batch size.
          peak            The kernel's share of this core's peak rate of multiply-adds.
          gpu-model       A model of GPU throughput, from counted PTX operations.
          coverage        The bootstrap intervals' coverage, by simulation.
          normality       The normality test's size and power, by simulation.
          lanes           One evaluation on each kind of lane, with BenchmarkDotNet.
        """
    );
    return 2;
}

Console.WriteLine(Workloads.Hardware() + "\n");
run();
return 0;
