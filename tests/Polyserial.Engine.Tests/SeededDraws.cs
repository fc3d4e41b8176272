using Polyserial.Engine.Simulation;

namespace Polyserial.Engine.Tests;

/// <summary>
/// Figures that show what a seed drew, through the public API of version 0.1.0 alone. Each list holds a few values,
/// then a checksum that every draw and its place enter.
/// </summary>
internal static class SeededDraws
{
    public static double[] OfStream(string name)
    {
        var random = new RandomSource(-20_260_101, long.MaxValue - 5, 77);
        Func<double> next = name switch
        {
            "uniform" => random.NextUniform,
            "index" => () => random.NextIndex(1000),
            "normal" => random.NextNormal,
            "small gamma" => () => random.NextGamma(0.3),
            "gamma" => () => random.NextGamma(5),
            _ => throw new ArgumentException(name),
        };

        // Enough to reach the normal generator's wedges and its tail.
        return Summary([.. Enumerable.Range(0, 50_000).Select(_ => next())]);
    }

    public static double[] OfDesign(string name)
    {
        const string Tenth = "n = 333; epsilon = 0.1; contamination = ";
        SimulationDesign design = name switch
        {
            "clean" => Parse("n = 1001; rho = -0.3; mu = 3; sigma2 = 4; thresholds = [-0.2, 1]; seed = 9876543210"),
            "default" => Parse(""),
            "shifted normal" => Parse(Tenth + "{kind = 'shifted-normal', shift = [3, 0.5], variance = [2, 0.5]}"),
            "shifted t" => Parse(Tenth + "{kind = 'shifted-t', shift = [3, 0.5], variance = [2, 0.5], df = 1.5}"),
            "other rho" => Parse(Tenth + "{kind = 'correlation-shift', rho = 0.1}"),
            "careless" => Parse(Tenth + "'careless'"),
            "straight-lining" => Parse(Tenth + "{kind = 'careless', level = 2}"),
            "clayton" => Parse("distribution = 'clayton'; rho = 0.4;" + Tenth + "'careless'"),
            "gumbel" => Parse("distribution = 'gumbel'; rho = 0.4;" + Tenth + "'careless'"),
            _ => SimulationDesign.Preset(name),
        };
        DataSet[] sets =
        [
            .. Enumerable.Range(0, 2 * design.Conditions.Count).Select(i => design.Draw(i / 2, i % 2 * 4999)),
        ];

        // asinh keeps gross errors from drowning the clean rows in the checksum.
        return
        [
            .. Summary([.. sets.SelectMany(set => set.X.ToArray()).Select(Math.Asinh)]),
            .. Summary([.. sets.SelectMany(set => set.Y.ToArray()).Select(level => (double)level)]),
        ];
    }

    /// <summary>ML's μ is the mean of the rows drawn, and ρ shows the levels drawn with them.</summary>
    public static double[] OfBootstrap(string name)
    {
        string[] parts = name.Split('/');
        IReadOnlyList<BootstrapResult> results = Bootstrap.Run(
            DataOf(parts[1], hasClusters: parts[0] == "Cluster"),
            [Estimator.MaximumLikelihood, Estimator.Robust(0.5)],
            new()
            {
                Method = Enum.Parse<ResamplingMethod>(parts[0]),
                Resamples = parts[1] == "large" ? 6 : 150,
                Seed = parts[1] == "plain" ? 1 : 9_876_543_210,
            }
        );
        return
        [
            .. Summary(results[0].Mu.Draws.ToArray()),
            .. results.SelectMany(result => Summary(result.Rho.Draws.ToArray()).SkipLast(1)),
        ];
    }

    private static DataSet DataOf(string kind, bool hasClusters)
    {
        DataSet source = Parse(kind == "large" ? "n = 70001" : "n = 301").Draw(0, 0);
        (double[] x, int[] y) = (source.X.ToArray(), source.Y.ToArray());
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, x.Length).Select(value)];
        x = kind switch
        {
            "tied" => Each(row => Math.Round(2 * x[row])),
            "missing" => Each(row => row % 7 == 2 ? double.NaN : x[row]),
            _ => x,
        };
        y[5] = kind == "rare level" ? 9 : y[5];
        return new(x, y)
        {
            Frequencies = kind switch
            {
                "frequencies" => Each(row => row % 4),
                "large frequencies" => Each(row => 1 + (row % 5 * 300)),
                _ => [],
            },
            SamplingWeights = kind == "weights" ? Each(row => row % 6 * 0.7) : [],
            Clusters = hasClusters ? Enumerable.Range(0, x.Length).Select(row => 50 - (row * 17 % 41)).ToArray() : [],
        };
    }

    private static SimulationDesign Parse(string keys) =>
        SimulationDesign.Parse("version = 1\n" + keys.Replace(';', '\n'));

    private static double[] Summary(double[] draws) =>
        [draws[0], draws[1], draws[^1], draws.Select((draw, i) => draw * (2 + Math.Sin(i))).Sum()];
}
