using MathNet.Numerics.Statistics;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Generation;
using static Polyserial.Engine.Tests.Studies;

namespace Polyserial.Engine.Tests;

/// <summary>What a design of version 2 draws.</summary>
public sealed class StudyDrawTests
{
    [Theory]
    [InlineData(0, 0, 1, 0, 0)]
    [InlineData(1.75, 3.75, 0.929661, 0.399497, -0.036467)]
    public void The_cubic_has_Fleishmans_coefficients(double skew, double kurtosis, double b, double c, double d)
    {
        Fleishman cubic = Fleishman.With(skew, kurtosis);
        AssertClose([b, c, d], [cubic.B, cubic.C, cubic.D], 1e-6);
    }

    [Theory]
    [InlineData(1.25, 1.75, 0.49)]
    [InlineData(-0.75, 3.75, -0.7)]
    [InlineData(0, -1, 0.8)]
    public void Skewed_variables_have_their_moments_and_their_correlation(double skew, double kurtosis, double rho)
    {
        string keys = $"pair = 'pearson'; n = 200000; mu = 3; sigma2 = 4; rho = {rho}";
        double[][] columns = Study($"{keys}; skew_kurtosis = [{skew}, {kurtosis}]").DrawTable(0, 0).Columns();
        AssertClose(rho, Correlation.Pearson(columns[0], columns[1]), 0.006);
        AssertEach(columns, column =>
        {
            AssertClose([3, 2, skew], [column.Mean(), column.StandardDeviation(), column.Skewness()], 0.05);
            AssertClose(kurtosis, column.Kurtosis(), 0.3);
        });
    }

    [Fact]
    public void A_questionnaire_has_its_factor_models_correlations_and_cuts()
    {
        DrawnTable table = Study("n = 40000; rho = 0.4; thresholds = [-1, 1]; missing = 0.1" + Factors).DrawTable(0, 0);
        Assert.Equal(["y1", "y2", "y3", "x1", "y4", "y5"], table.Names);
        AssertEach(table.Columns(), column => AssertClose(0.1, column.Count(double.IsNaN) / 40000.0, 0.006));
        double Lowest(int column) => table.GetColumn(column).Count(level => level == 1) / 36000.0;
        AssertClose([0.1587, 0.5], [Lowest(0), Lowest(5)], 0.01);
        double[,] found = MixedCorrelation
            .Fit(table.ToMatrixData(), new() { Estimator = Estimator.TwoStep })
            .GetCorrelation();
        AssertClose(
            [0.56, -0.49, 0.48, 0.256, 0.168, -0.48],
            [found[0, 1], found[1, 2], found[0, 3], found[0, 4], found[2, 5], found[4, 5]],
            0.025
        );
    }

    [Theory]
    [InlineData("pair = 'polyserial'; contamination = 'shifted-t'")]
    [InlineData("pair = 'pearson'; contamination = 'correlation-shift'; margin = 'lognormal'")]
    [InlineData("pair = 'polychoric'; contamination = 'shifted-normal'; distribution = 'clayton'")]
    [InlineData("missing = 0.2; contamination = 'careless'" + Factors)]
    public void More_contamination_replaces_more_rows_and_leaves_the_rest(string keys)
    {
        SimulationDesign design = Study("n = 200; epsilon = [0, 0.1, 0.5];" + keys);
        double[][] last = [.. Enumerable.Range(0, 3).Select(condition => design.DrawTable(condition, 7).Columns()[^1])];
        Assert.Equal(last[0][20..], last[1][20..]);
        Assert.NotEqual(last[0][..20], last[1][..20]);
        Assert.Equal(last[1][..20], last[2][..20]);
        Assert.NotEqual(last[1][20..100], last[2][20..100]);
        Assert.NotEqual(last[0], design.DrawTable(0, 8).Columns()[^1]);
    }

    [Theory]
    [InlineData("random", 0, 0.2, 0.4)]
    [InlineData("straight", 0, 1, 0.4)]
    [InlineData("nearly-straight", 0, 0.67, 0.36)]
    [InlineData("extreme", 0, 0.5, 1)]
    [InlineData("straight", 0.5, 1, 0.4)]
    public void Each_style_answers_in_its_own_way(string style, double onset, double alike, double atEnds)
    {
        SimulationDesign design = Study(
            "n = 4000; epsilon = [0, 1]; [[factor]]; ordinal = [0.7, 0.7, 0.7, 0.7]; continuous = 0.7;"
                + $"[contamination]; kind = 'careless'; style = '{style}'; onset = {onset}"
        );
        double[][] clean = design.DrawTable(0, 0).Columns(),
            spoiled = design.DrawTable(1, 0).Columns();
        AssertClose(alike, spoiled[2].Zip(spoiled[3]).Count(both => both.First == both.Second) / 4000.0, 0.025);
        AssertClose(atEnds, spoiled[3].Count(level => level is 1 or 5) / 4000.0, 0.025);
        Assert.Equal([onset > 0, onset > 0, false, false, true], clean.Zip(spoiled, Enumerable.SequenceEqual));
    }

    [Fact]
    public void Samples_that_lack_a_level_are_drawn_again_only_on_request()
    {
        static int Lacking(string flag)
        {
            SimulationDesign design = Study($"pair = 'polychoric'; n = 20; redraw_empty_levels = {flag}");
            return Enumerable.Range(0, 50).Count(i => design.DrawTable(0, i).GetColumn(1).Distinct().Count() < 5);
        }

        Assert.InRange(Lacking("false"), 10, 40);
        Assert.Equal(0, Lacking("true"));
        using var folder = new ScratchFolder();
        SimulationDesign never = Study("n = [100, 4]; redraw_empty_levels = true");
        Assert.Contains("Raise 'n'", Assert.Throws<SimulationException>(() => Sweep.Run(never, folder.Root)).Message);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
