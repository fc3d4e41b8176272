using Polyserial.Engine;

namespace Polyserial.Bench.Hosts;

/// <summary>Every feature through every interface, on a small and a large table, so that a slow corner shows.</summary>
internal static class Features
{
    private static readonly MatrixOptions Plain = new() { Execution = new() { Threads = 1 } };

    private static readonly Feature[] All =
    [
        new("Items", "", "", With(Plain)),
        new("Mixed pairs", "", "", With(Plain)) { Numbers = 0.3 },
        new("Pearson pairs", "", "", With(Plain)) { Numbers = 1 },
        new("Missing values", "", "", With(Plain)) { Missing = 0.1 },
        new("Weights", "--sampling-weights w", "sampling_weights='w'", Weighted) { Column = "w" },
        new("Clusters", "--cluster k", "cluster='k'", Clustered) { Column = "k" },
        new("Four groups", "--by g", "by='g'", null) { Column = "g" },
        new("Covariance", "--covariance --format json", "", With(Plain with { Covariance = true }))
        {
            Then = "vcov|covariance",
        },
        new("Statistics", "--statistics --format json", "", data => MixedCorrelation.Statistics(data, Plain))
        {
            Then = "model_statistics|statistics()",
        },
        new("Screening", "--screen 0.001", "screen=0.001", With(Plain with { Screen = 0.001 })),
        new("Robust minus ML", "--minus-ml", "minus_ml=1", With(Plain with { MinusMl = true })),
        new("50 resamples", "--resamples 50", "resamples=50", With(Plain with { Resamples = 50 })),
        new("Report", "--report PAGE", null, null),
    ];

    [BenchCommand("features", "TOOL DIR The time of each feature in C#, the tool, and the packages in DIR.")]
    public static void Run(string[] args)
    {
        if (args is not [string tool, string built])
        {
            throw new ArgumentException("Name the stand-alone tool, and the folder of the packages.");
        }

        using var packages = new Packages(built);
        using HostSession r = packages.Start("features.R"),
            python = packages.Start("features.py");
        double InTool(string file, string flags)
        {
            string[] own = flags.Replace("PAGE", $"{file}.html").Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return Least(() => ToolRun.Of(tool, ["matrix", file, "--threads", "1", .. own]).Seconds);
        }

        foreach ((int rows, int columns) in new[] { (400, 10), (20_000, 40) })
        {
            string file = Path.Combine(packages.Scratch, "table.csv");
            Markdown.Header($"ms for {rows:N0} × {columns}, one thread", "C#", "tool", "R", "Python");
            foreach (Feature feature in All)
            {
                MatrixData data = Write(feature, rows, columns, file);
                double InHost(HostSession host) =>
                    feature.Arguments is null ? double.NaN : host.Ask($"{file};{feature.Arguments};{feature.Then}");
                double inLibrary = feature.Call is null ? double.NaN : InLibrary(() => feature.Call(data));
                Row(feature.Name, inLibrary, InTool(file, feature.Flags), InHost(r), InHost(python));
            }

            Write(All[0], rows, columns, file);
            Row("Items from gzip", double.NaN, InTool(TableFiles.Gzip(file), ""), double.NaN, double.NaN);
            Row("Items from Excel", double.NaN, InTool(TableFiles.Workbook(file), ""), double.NaN, double.NaN);
            if (python.Ask($"{file};;arrow") is not double.NaN and double fromArrow)
            {
                Row("Items from Parquet, or Arrow", double.NaN, InTool(file + ".parquet", ""), double.NaN, fromArrow);
            }

            Console.WriteLine();
        }
    }

    private static Func<MatrixData, object> With(MatrixOptions options) => data => MixedCorrelation.Fit(data, options);

    /// <summary>The least of three runs, or of fewer once they have taken a quarter of a second.</summary>
    private static double Least(Func<double> seconds)
    {
        List<double> runs = [];
        while (runs.Count < 3 && runs.Sum() < 0.25)
        {
            runs.Add(seconds());
        }

        return runs.Min();
    }

    private static double InLibrary(Action call)
    {
        Workloads.WarmUp(call, seconds: 0.5);
        return Least(() => Workloads.Seconds(call));
    }

    private static void Row(string name, params double[] seconds)
    {
        static string Shown(double ms) => double.IsNaN(ms) ? "" : ms < 100 ? $"{ms:F1}" : $"{ms:N0}";
        Markdown.Row([name, .. seconds.Select(own => Shown(1e3 * own))]);
    }

    private static CorrelationMatrix Weighted(MatrixData data) =>
        MixedCorrelation.Fit(new(data.Columns) { SamplingWeights = Extra("w", data.Rows) }, Plain);

    private static CorrelationMatrix Clustered(MatrixData data)
    {
        int[] clusters = Array.ConvertAll(Extra("k", data.Rows), k => (int)k);
        return MixedCorrelation.Fit(new(data.Columns) { Clusters = clusters }, Plain);
    }

    private static double[] Extra(string name, int rows)
    {
        double ValueIn(int row) => name == "w" ? 0.5 + (row % 97 / 97.0) : name == "k" ? row / 8 : row % 4;
        return [.. Enumerable.Range(0, rows).Select(ValueIn)];
    }

    private static MatrixData Write(Feature feature, int rows, int columns, string file)
    {
        int numbers = (int)(feature.Numbers * columns);
        Questionnaire model = Questionnaire.Inventory(columns - numbers, numbers) with { Missing = feature.Missing };
        model.WriteCsv(file, rows, seed: 31);
        if (feature.Column is { } name)
        {
            IEnumerable<string> cells = Extra(name, rows).Select(value => $"{value:G5}").Prepend(name);
            File.WriteAllLines(file, File.ReadAllLines(file).Zip(cells, (line, cell) => $"{line},{cell}"));
        }

        return model.Data(rows, seed: 31);
    }

    /// <param name="Name">Its title.</param>
    /// <param name="Flags">Those of the tool.</param>
    /// <param name="Arguments">Those of R and Python; null where they lack it.</param>
    /// <param name="Call">The same in C#; null where it lacks it.</param>
    private sealed record Feature(string Name, string Flags, string? Arguments, Func<MatrixData, object>? Call)
    {
        /// <summary>R's function and Python's member that is then applied to the result.</summary>
        public string Then { get; init; } = "";

        /// <summary>The share of the columns that are continuous.</summary>
        public double Numbers { get; init; }

        public double Missing { get; init; }

        /// <summary>One more column, of weights, clusters or groups.</summary>
        public string? Column { get; init; }
    }
}
