using MathNet.Numerics.Statistics;
using Polyserial.Engine.Simulation;
using static Polyserial.Engine.Tests.Studies;

namespace Polyserial.Engine.Tests;

/// <summary>A sweep's fits are those of its drawn data, and its measures are those of its fits.</summary>
public sealed class StudyFitTests
{
    [Fact]
    public void A_polyserial_pairs_fits_are_those_of_fit_and_bootstrap()
    {
        SimulationDesign design = Study(
            "reps = 3; n = 90; missing = 0.1; margin = 'lognormal'; transform = ['log', 'normal-scores'];"
                + "estimator = ['pearson', 'ml', 'robust']; interval = ['wald', 'bca', 'percentile']; resamples = 299"
        );
        (IReadOnlyList<SimulationCell> cells, Dictionary<string, Array> fits) = design.Run();
        Assert.Equal(3 + (2 * 2 * 3), cells.Count);
        AssertEach(cells.Skip(3), cell =>
        {
            DataSet data = design.Draw(0, 2).Transformed(cell.Method.Transform);
            BootstrapResult own = Bootstrap.Run(data, [cell.Method.Estimator], new() { Resamples = 299, Seed = 1 })[0];
            FitResult fit = data.Fit(cell.Method.Estimator, new() { Interval = IntervalMethod.Wald });
            (double? error, Interval? interval) = cell["interval"] switch
            {
                "wald" => (fit.StandardErrors.Rho, fit.Interval),
                "bca" => (own.Rho.StandardError, own.Rho.Bca),
                _ => (own.Rho.StandardError, own.Rho.Percentile),
            };
            Assert.InRange(fit.N, 60, 85);
            AssertFit(fits, cell, place: 2, fit.Estimate.Rho, error, interval);
        });
    }

    [Theory]
    [InlineData("pair = 'polychoric'; c = ['auto', 0.3]; second_thresholds = [0.2]; estimator = ['robust', 'ml']", 3)]
    [InlineData("pair = 'polychoric'; thresholds = [1.4]; rho = 0.95; correct = [0.5, 0.2]; estimator = 'ml'", 2)]
    [InlineData("pair = 'pearson'; alpha = '0:1:0.5'; transform = 'normal-scores'; interval = 'wald'", 3)]
    [InlineData("screen = [0, 0.05]; estimator = 'robust'; missing = 0.05" + Factors, 4)]
    public void Other_fits_are_those_of_the_matrix(string keys, int count)
    {
        SimulationDesign design = Study("reps = 2; n = 120;" + keys);
        (IReadOnlyList<SimulationCell> cells, Dictionary<string, Array> fits) = design.Run();
        Assert.Equal(count, cells.Select(SweepLabel).Distinct().Count());
        AssertEach(cells, cell =>
        {
            var options = new MatrixOptions
            {
                Estimator = cell.Method.Estimator,
                Correction = (double?)cell["correct"] ?? 0.5,
                Transform = cell.Method.Transform,
                Interval = cell.Method.Options.Interval,
                Screen = cell["screen"] is double and > 0.0 ? (double?)cell["screen"] : null,
            };
            CorrelationMatrix matrix = MixedCorrelation.Fit(design.DrawTable(0, 1).ToMatrixData(), options);
            AssertEach(matrix.Pairs.Where(pair => pair.Kind == cell.Kind).Index(), own =>
                AssertFit(fits, cell, cell.Entries + own.Index, own.Item.Rho, own.Item.StandardError, own.Item.Interval)
            );
        });
    }

    [Fact]
    public void Rivals_are_the_textbooks_on_the_complete_rows()
    {
        SimulationDesign design = Study("reps = 1; n = 60; missing = 0.1; estimator = ['pearson', 'spearman']");
        (IReadOnlyList<SimulationCell> cells, Dictionary<string, Array> fits) = design.Run();
        double[][] columns = design.DrawTable(0, 0).Columns();
        var rows = columns[0].Zip(columns[1]).Where(row => !double.IsNaN(row.First + row.Second));
        double[] x = [.. rows.Select(row => row.First)],
            y = [.. rows.Select(row => row.Second)];
        AssertEach(cells.Zip([Correlation.Pearson(x, y), Correlation.Spearman(x, y)], [1, 1.06]), own =>
        {
            double rho = own.Second,
                spread = Math.Sqrt(own.Third / (x.Length - 3));
            double End(int sign) => Math.Tanh(Math.Atanh(rho) + (sign * 1.959964 * spread));
            AssertFit(fits, own.First, place: 0, rho, spread * (1 - (rho * rho)), new(End(-1), End(1)));
        });
    }

    [Fact]
    public void Bootstraps_of_tables_and_of_rivals_find_the_spread_of_their_estimates()
    {
        IReadOnlyList<SimulationCell> cells = Study(
                "pair = 'polychoric'; reps = 20; n = 150; estimator = ['two-step', 'pearson', 'spearman'];"
                    + "interval = ['fisher', 'percentile', 'bca']; resamples = 199; confidence = 0.8"
            )
            .Cells();
        AssertEach(cells.Chunk(3), own =>
        {
            double[] lengths = [.. own.Select(cell => cell.IntervalLength.Value.Value)];
            Assert.Equal(3, lengths.Distinct().Count());
            AssertClose([lengths[0], lengths[0]], lengths[1..], 0.08 * lengths[0]);
            Assert.Equal([0L, 0, 0], own.Select(cell => cell.MissingStandardErrors));
        });
    }

    [Fact]
    public void A_questionnaires_measures_average_its_entries_and_take_repetitions_as_units()
    {
        const int Count = 40;
        (IReadOnlyList<SimulationCell> cells, Dictionary<string, Array> fits) = Study(
                $"reps = {Count}; n = 150; rho = 0.2; estimator = ['two-step', 'pearson']; baseline = 'pearson'"
                    + Factors
            )
            .Run();
        SimulationCell cell = cells[0];
        Assert.Equal((PairKind.Polychoric, 10, 2, 0L), (cell.Kind, cell.Entries, cell.Baseline, cell.Failed));
        double[] truth = fits.In(0, "truth"),
            own = fits.In(0, "estimate"),
            other = fits.In(2, "estimate"),
            lower = fits.In(0, "ci_lower"),
            upper = fits.In(0, "ci_upper");
        Assert.Contains(truth, rho => rho < 0);
        Measure Mean(Func<int, double> value)
        {
            double[] means = [.. Enumerable.Range(0, own.Length).Select(value).Chunk(10).Select(Enumerable.Average)];
            return new(means.Mean(), means.StandardDeviation() / Math.Sqrt(Count));
        }

        ILookup<int, double> byEntry = own.Index().ToLookup(row => row.Index % 10, row => row.Item);
        Measure variance = Mean(i => Math.Pow(own[i] - byEntry[i % 10].Mean(), 2) * Count / (Count - 1));
        (Measure Expected, Measure? Found)[] measures =
        [
            (Mean(i => Math.Sign(truth[i]) * (own[i] - truth[i])), cell.Bias),
            (Mean(i => Math.Abs(own[i] - truth[i])), cell.MeanAbsoluteError),
            (Mean(i => lower[i] <= truth[i] && truth[i] <= upper[i] ? 1 : 0), cell.Coverage),
            (Mean(i => lower[i] > 0 || upper[i] < 0 ? 1 : 0), cell.Rejection),
            (Mean(i => Math.Sign(truth[i]) * (own[i] - other[i])), cell.BiasMinusBaseline),
            (Mean(i => Math.Pow(own[i] - truth[i], 2) - Math.Pow(other[i] - truth[i], 2)), cell.MseMinusBaseline),
            (
                new(Math.Sqrt(variance.Value), variance.MonteCarloError / (2 * Math.Sqrt(variance.Value))),
                cell.StandardDeviation
            ),
        ];
        AssertEach(measures, measure =>
            AssertClose(
                [measure.Expected.Value, measure.Expected.MonteCarloError.Value],
                [measure.Found.Value.Value, measure.Found.Value.MonteCarloError.Value],
                1e-12
            )
        );
    }

    [Fact]
    public void Screening_and_definiteness_are_those_of_each_matrix()
    {
        SimulationDesign design = Study(
            "reps = 6; n = 40; epsilon = 0.2; contamination = 'careless'; estimator = 'two-step'; screen = 0.2;"
                + "[[factor]]; ordinal = [0.9, 0.9, 0.9, 0.9, -0.9, -0.9, -0.9]"
        );
        var options = new MatrixOptions { Estimator = Estimator.TwoStep, Screen = 0.2 };
        CorrelationMatrix[] matrices =
        [
            .. Enumerable.Range(0, 6).Select(i => MixedCorrelation.Fit(design.DrawTable(0, i).ToMatrixData(), options)),
        ];
        double[] expected =
        [
            matrices.Average(matrix => matrix.SmallestEigenvalue > 0 ? 1.0 : 0),
            matrices.Average(matrix => matrix.ScreenedRows.Count(row => row < 8) / 8.0),
            matrices.Average(matrix => matrix.ScreenedRows.Count(row => row >= 8) / 32.0),
        ];
        SimulationCell cell = design.Cells().Single();
        AssertEach(expected, share => Assert.InRange(share, 0.001, 0.999));
        Measure?[] found = [cell.DefiniteShare, cell.Recall, cell.FalseFlag];
        AssertClose(expected, found.Select(measure => measure.Value.Value), 1e-12);
    }

    [Fact]
    public void Version_1_keeps_the_papers_standard_errors_for_ML_and_version_2_takes_fits()
    {
        static object[] Errors(SimulationDesign design) => [.. design.EmptyCells().Select(cell => cell["se_method"])];
        Assert.Equal(["opg", "sandwich"], Errors(Data.Design("")));
        Assert.Equal(["sandwich", "sandwich"], Errors(Study("")));
        Assert.Equal(["opg", "sandwich", "sandwich"], Errors(Study("se = ['opg', 'auto']")));
    }

    [Theory]
    [InlineData("n = [30, 2000]; estimator = ['robust', 'spearman']; transform = ['none', 'normal-scores']; reps = 40")]
    [InlineData("n = [30, 40]; reps = 5; interval = ['fisher', 'percentile']; resamples = 40")]
    [InlineData("pair = 'polychoric'; n = [30, 50]; reps = 1030; estimator = 'robust'")]
    [InlineData("n = [60, 70]; reps = 20; estimator = ['two-step', 'pearson']" + Factors)]
    public void Any_study_gives_the_same_summary_by_threads_shards_and_extension(string keys)
    {
        SimulationDesign design = Study(keys);
        using var alone = new ScratchFolder();
        using var shared = new ScratchFolder();
        Sweep.Run(design, alone.Root, new() { Execution = new() { Threads = 1 } });
        Sweep.Run(design with { Repetitions = 3 }, shared.Root);
        var options = new SweepOptions { ShardCount = 2, Extend = true, Execution = new() { Threads = 3 } };
        Assert.Null(Sweep.Run(design, shared.Root, options));
        SweepSummary half = Sweep.Summarize(shared.Root);
        Assert.Equal(half.Cells.Sum(cell => cell.Repetitions * cell.Entries), half.ReadFits()[0].Values.Length);
        Sweep.Run(design, shared.Root, options with { Shard = 1 });
        Assert.Equal(File.ReadAllText(alone["summary.csv"]), File.ReadAllText(shared["summary.csv"]));
    }

    [Fact]
    public void A_back_end_or_a_precision_without_effect_is_refused_before_any_work()
    {
        using var folder = new ScratchFolder();
        ExecutionOptions[] refused = [new() { Backend = Backend.Gpu }, new() { Precision = Precision.Single }];
        SimulationDesign design = Study("pair = 'polychoric'");
        AssertEach(refused, execution =>
        {
            Action run = () => Sweep.Prepare(design, folder.Root, new() { Execution = execution });
            Assert.Contains("polyserial pairs", Assert.Throws<ArgumentException>(run).Message);
        });
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static object SweepLabel(SimulationCell cell) => (cell["method"], cell.Kind);

    private static void AssertFit(
        Dictionary<string, Array> fits,
        SimulationCell cell,
        int place,
        double? rho,
        double? error,
        Interval? interval
    ) =>
        AssertClose(
            [rho.Value, error.Value, interval.Value.Lower, interval.Value.Upper],
            "estimate se ci_lower ci_upper".Split(' ').Select(column => fits.In(cell.Index, column)[place]),
            1e-5
        );
}
