using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Tests;

internal static class Data
{
    public static readonly Estimator Robust = Estimator.Robust(0.5);
    public static readonly Estimator[] Estimators = [Estimator.MaximumLikelihood, Estimator.TwoStep, Robust];
    public static readonly FitOptions Opg = new() { StandardErrors = StandardErrorMethod.Opg };

    /// <summary>The published robust estimator of tables.</summary>
    public static Estimator Capped(double c) => Estimator.Of(EstimatorKind.Robust, c: c);

    public static DataSet Load(string file, string folder = "Synthetic")
    {
        List<Dictionary<string, string>> rows = Fixture.Table($"{folder}/{file}");
        return new(rows.Select(row => row.Number("x")).ToArray(), rows.Select(row => (int)row.Number("y")).ToArray());
    }

    /// <summary>A design from its keys, parted by semicolons.</summary>
    public static SimulationDesign Design(string keys) =>
        SimulationDesign.Parse("version = 1\n" + keys.Replace(';', '\n'));

    public static DataSet Draw(string keys = "", int repetition = 0) => Design(keys).Draw(0, repetition);

    public static RepetitionFit[] Fits(SimulationDesign design, ExecutionOptions execution, int repetitions)
    {
        using var driver = new Driver(execution);
        var items = design.Conditions.SelectMany(_ => Enumerable.Range(0, repetitions), (each, i) => (each, i));
        return Sweep.Fit(design, [.. items], driver);
    }

    public static DataSet Rows(this DataSet data, IEnumerable<int> rows) =>
        new(rows.Select(row => data.X.Span[row]).ToArray(), rows.Select(row => data.Y.Span[row]).ToArray());

    public static DataSet MapX(this DataSet data, Func<double, int, double> map) =>
        new(data.X.ToArray().Select(map).ToArray(), data.Y);

    public static DataSet MapY(this DataSet data, Func<int, int, int> map) =>
        new(data.X, data.Y.ToArray().Select(map).ToArray());

    public static FitResult Fit(this DataSet data, Estimator estimator, FitOptions options = null) =>
        PolyserialCorrelation.Fit(data, estimator, options);

    public static double[] Theta(this FitResult fit) => fit.Estimate.Values.ToArray();

    public static double[] Errors(this FitResult fit) =>
        [.. Enumerable.Range(0, fit.StandardErrors.Size).Select(fit.StandardErrors.Of)];
}
