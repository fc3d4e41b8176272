using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class DegenerateDataTests
{
    private static readonly DataSet Clean = FaultyData.Clean;

    public static TheoryData<string> Names => [.. FaultyData.Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_estimator_gives_the_status(string name) => AssertEach(Estimators, estimator =>
        {
            FitResult fit = FaultyData.Cases[name].Data.Fit(estimator);
            Assert.Equal(FaultyData.Cases[name].Status, fit.Status);
            AssertTruthful(fit);
        });

    [Fact]
    public void Separation_stands_at_the_bound_on_its_side() =>
        AssertClose(-0.9999, FaultyData.Cases["separation"].Data.Fit(Robust).Estimate.Rho, 1e-12);

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Levels_that_share_only_one_value_of_x_are_separated(int side) => AssertEach(Estimators, estimator =>
        {
            double[] x = [1, 2, 3, 3, 3, 3, 4, 5];
            FitResult fit = new DataSet(x, x.Select((_, row) => row / 4 * side).ToArray()).Fit(estimator);
            Assert.Equal(FitStatus.Separation, fit.Status);
            AssertClose(side * 0.9999, fit.Estimate.Rho, 1e-12);
        });

    [Theory]
    [InlineData(2, 4, FitStatus.TooLittleData)]
    [InlineData(2, 5, FitStatus.Converged)]
    [InlineData(3, 5, FitStatus.TooLittleData)]
    [InlineData(3, 6, FitStatus.Converged)]
    public void A_fit_needs_more_rows_than_parameters(int levels, int rows, FitStatus status) =>
        Assert.Equal(
            status,
            Clean
                .Rows(Enumerable.Range(0, rows))
                .MapX((_, row) => row)
                .MapY((_, row) => row % levels)
                .Fit(Estimators[0])
                .Status
        );

    [Theory]
    [InlineData(Optimizer.Auto, 6)]
    [InlineData(Optimizer.Auto, 9)]
    [InlineData(Optimizer.Bfgs, 7)]
    [InlineData(Optimizer.NelderMead, 7)]
    public void Mostly_tied_x_collapses_the_robust_scale(Optimizer optimizer, int tenths)
    {
        DataSet tied = Clean.MapX((x, i) => i % 10 < tenths ? 0.25 : x);
        Assert.Equal(FitStatus.ScaleCollapse, tied.Fit(Robust, new() { Optimizer = optimizer }).Status);
        Assert.Equal(FitStatus.Converged, tied.Fit(Estimator.MaximumLikelihood).Status);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(5)]
    [InlineData(99)]
    public void A_level_of_outliers_alone_leaves_rho_as_it_was(int level)
    {
        FitResult fit = Clean.MapX((x, i) => i == 0 ? 500 : x).MapY((y, i) => i == 0 ? level : 2 * y).Fit(Robust);
        Assert.True(fit.IsUsable);
        AssertClose(Clean.Rows(Enumerable.Range(1, 199)).Fit(Robust).Estimate.Rho, fit.Estimate.Rho, 2e-3);
        AssertTruthful(fit);
    }

    [Fact]
    public void Thresholds_that_run_away_are_flagged()
    {
        Simulation.SimulationDesign design = Design("n = 50");
        FitResult[] fits =
        [
            .. Enumerable.Range(0, 500).Select(repetition => design.Draw(0, repetition).Fit(Estimator.Robust(1))),
        ];
        static double WidestGap(FitResult fit) =>
            fit.Estimate.Thresholds.Zip(fit.Estimate.Thresholds.Skip(1), (low, high) => high - low).Aggregate(Math.Max);
        Assert.Contains(fits, fit => fit.Status == FitStatus.UnstableThresholds);
        AssertEach(fits, fit =>
            Assert.Equal(
                WidestGap(fit) >= 3.92 || fit.StandardErrors is null,
                fit.Status == FitStatus.UnstableThresholds
            )
        );
    }

    [Fact]
    public void A_wide_gap_that_the_counts_support_is_no_fault() =>
        Assert.Equal(FitStatus.Converged, Draw("n = 3000; thresholds = [-2.2, 2.2]").Fit(Robust).Status);

    [Fact]
    public void A_singular_information_matrix_keeps_the_estimate_and_says_why()
    {
        FitResult fit = Load("gross-error.csv").Fit(Estimator.MaximumLikelihood, Opg);
        Assert.Equal((FitStatus.Converged, null, null), (fit.Status, fit.StandardErrors, fit.Interval));
        AssertClose(-0.23143, fit.Estimate.Rho, 1e-5);
        Assert.Equal(["no_standard_errors", "extreme_row"], fit.CodedWarnings.Select(warning => warning.Code));
        Assert.Contains("singular", fit.Warnings[0]);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(-0.7)]
    public void A_fit_that_gives_up_the_overlapping_rows_says_so(double rho)
    {
        Simulation.SimulationDesign design = Design(
            FormattableString.Invariant($"n = 30; rho = {rho}; thresholds = [0]")
        );
        FitResult[] fits =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(repetition => design.Draw(0, repetition).Fit(Robust))
                .Where(fit => fit.IsUsable),
        ];
        static bool Warns(FitResult fit) => fit.Warnings.Any(warning => warning.Contains("barely overlap"));
        AssertEach(fits.Where(fit => Math.Abs(fit.Estimate.Rho) > 0.995), fit => Assert.True(Warns(fit)));
        Assert.InRange(fits.Count(Warns), 1, 40);
        Assert.False(Warns(Load("near-one.csv").Fit(Robust)));
    }

    [Fact]
    public void The_largest_double_is_only_an_outlier()
    {
        FitResult Fit(double outlier, Estimator estimator) => Clean.MapX((x, i) => i == 0 ? outlier : x).Fit(estimator);
        AssertClose(Fit(1e3, Robust).Theta(), Fit(double.MinValue, Robust).Theta(), 1e-9);
        Assert.Equal(FitStatus.InvalidData, Fit(double.MinValue, Estimator.MaximumLikelihood).Status);
    }

    [Fact]
    public void Awkward_samples_never_throw_or_give_NaN()
    {
        var random = new Random(7);
        DataSet[] sets = [.. Enumerable.Range(0, 500).Select(_ => Awkward(random))];
        Estimator[] estimators = [.. Estimators, Estimator.Robust(0.01), Estimator.Robust(2)];
        FitResult[][] fits =
        [
            .. PolyserialCorrelation
                .FitMany(sets, estimators, new() { CompareStarts = true })
                .Select(own => own.ToArray()),
        ];
        AssertEach(fits.SelectMany(own => own), AssertTruthful);
        AssertEach(
            Paired(sets, fits)
                .SelectMany(pair => pair.Second.Select(fit => NormalityTest.Run(pair.First, fit)))
                .OfType<NormalityTest>(),
            test => Assert.InRange(test.PValue, 0, 1)
        );

        // ML cannot resolve the bulk beside an outlier 1e14 scales away, and α = 2 is erratic on so few rows.
        Assert.DoesNotContain(fits.SelectMany(own => own[1..^1]), fit => fit.Status == FitStatus.NoConvergence);
    }

    private static DataSet Awkward(Random random)
    {
        int n = random.Next(2, 90),
            levels = random.Next(2, 8);
        double grain = Math.Pow(10, random.Next(-4, 1)),
            noise = Math.Pow(10, random.Next(-3, 1)),
            far = Math.Pow(10, random.Next(0, 30));
        double[] x = [.. Enumerable.Range(0, n).Select(_ => 4 * random.NextDouble() * random.NextDouble())];
        int[] y =
        [
            .. x.Select(value =>
                (int)Math.Clamp((value + (8 * noise * (random.NextDouble() - 0.5))) * levels / 3, 0, levels - 1)
            ),
        ];
        return new(x.Select(value => random.Next(25) == 0 ? far : grain * Math.Round(value / grain)).ToArray(), y);
    }

    private static void AssertTruthful(FitResult fit)
    {
        Assert.Equal(fit.IsUsable || fit.Status == FitStatus.Separation, fit.Estimate is not null);
        Assert.True(fit.Warnings.Count > 0 || (fit.Status == FitStatus.Converged && fit.StandardErrors is not null));
        double[] numbers =
        [
            .. fit.Estimate is null ? [] : fit.Theta(),
            .. fit.StandardErrors?.GetCovariance().Cast<double>() ?? [],
            fit.Objective ?? 0,
            fit.PointPolyserial ?? 0,
            fit.WeightBound ?? 0,
            fit.Interval?.Lower ?? 0,
            fit.Interval?.Upper ?? 0,
        ];
        AssertEach(numbers, number => Assert.True(double.IsFinite(number), fit.ToString()));
    }
}
