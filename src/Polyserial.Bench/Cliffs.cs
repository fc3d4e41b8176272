using Polyserial.Engine;

namespace Polyserial.Bench;

/// <summary>The cost of a robust fit as one factor at a time leaves N = 500, r = 5 and ρ = 0.5.</summary>
internal static class Cliffs
{
    private const int RowsPerBatch = 1_000_000;

    [BenchCommand("cliffs", "The cost of a fit by N, levels, rho and outliers.")]
    public static void Run()
    {
        static string EvenThresholds(int r) =>
            string.Join(", ", Enumerable.Range(1, r - 1).Select(k => (4.0 * k / r) - 2));
        static string Outliers(double far) =>
            $"epsilon = 0.1\ncontamination = {{ kind = 'shifted-normal', shift = [{far:E}, 0] }}";
        (string Name, string Keys)[] cases =
        [
            .. new List<int> { 50, 5000, 1_000_000 }.Select(n => ($"N = {n:N0}", $"n = {n}")),
            .. new List<int> { 2, 20 }.Select(r => ($"{r} levels", $"thresholds = [{EvenThresholds(r)}]")),
            .. new List<double> { 0.9, 0.99 }.Select(rho => ($"ρ = {rho}", $"rho = {rho}")),
            .. new List<double> { 12, 1e40 }.Select(far => ($"10% outliers at {far:G3} σ", Outliers(far))),
        ];
        DataSet[] baseline = Workloads.Clean(500, 2000);
        Workloads.WarmUp(() => Workloads.SecondsPerFit(baseline));
        Markdown.Header("case", "evaluations", "time, over that at N = 500");
        foreach ((string name, string keys) in cases)
        {
            Engine.Simulation.SimulationDesign design = Workloads.Design(keys);
            int n = design.Conditions[0].N;
            DataSet[] sets = design.Draw(Math.Max(RowsPerBatch / n, 4));
            (double Own, double Baseline)[] rounds =
            [
                .. Enumerable
                    .Range(0, 11)
                    .Select(_ => (Workloads.SecondsPerFit(sets), Workloads.SecondsPerFit(baseline))),
            ];
            Markdown.Row(
                name,
                $"{PolyserialCorrelation.FitMany(sets, Workloads.Robust).Average(fits => fits[0].Evaluations):F1}",
                $"{rounds.Select(round => round.Own / round.Baseline).Median():#,0.##}"
            );
        }
    }
}
