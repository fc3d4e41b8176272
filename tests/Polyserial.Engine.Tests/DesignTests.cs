using Polyserial.Engine.Simulation;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class DesignTests
{
    [Theory]
    [InlineData("main", 10)]
    [InlineData("gross-error", 10)]
    [InlineData("correlation-shift", 30)]
    [InlineData("copula", 2)]
    public void Presets_are_the_papers_studies(string name, int conditions)
    {
        SimulationDesign design = SimulationDesign.Preset(name);
        Assert.Equal(
            (name, conditions, 6, 5000),
            (design.Name, design.Conditions.Count, design.Methods.Count, design.Repetitions)
        );
        AssertEach(design.Methods, method => Assert.Equal(IntervalMethod.Wald, method.Options.Interval));
    }

    [Fact]
    public void Any_factor_may_be_a_list()
    {
        SimulationDesign design = Design(
            """
            n = [50, 60]; rho = [0.1, 0.2]; mu = [0, 1]; sigma2 = [1, 2]; thresholds = [[0], [-1, 1]]
            epsilon = [0, 0.1]; distribution = ['normal', 'gumbel']; estimator = ['dpd', 'two-step']
            alpha = [0, 1]; start = ['median', 'lowest']; interval = ['wald', 'fisher']
            [[contamination]]; kind = 'shifted-t'; df = [3, 10]; shift = [[5, 0], [0, 5]]
            [[contamination]]; kind = 'careless'
            """
        );
        Assert.Equal(
            (128 * 5, 12),
            (design.Conditions.DistinctBy(condition => condition.Signature).Count(), design.Methods.Count)
        );
    }

    [Theory]
    [InlineData("n = 100;epsilonn = 0.1", "Line 3", "'epsilonn'", "Did you mean 'epsilon'")]
    [InlineData(
        "epsilon = 0.1;[contamination];kind = 'shifted-t';shfit = [1, 2]",
        "Line 5",
        "'shfit'",
        "Did you mean 'shift'"
    )]
    [InlineData(
        "epsilon = 0.1;[contamnation];kind = 'careless'",
        "Line 3",
        "'contamnation'",
        "Did you mean 'contamination'"
    )]
    [InlineData("epsilon = 0.1;[contamination];kind = 'careless';alpha = 1", "Line 5", "'alpha'", "Move it above")]
    [InlineData("start = 'medain'", "Line 2", "'start'", "Did you mean 'median'")]
    [InlineData("rho = [0.5,;1.5]", "Line 3", "'rho'", "-0.9999 to 0.9999")]
    [InlineData("thresholds = [1, 0]", "Line 2", "'thresholds'", "must increase")]
    [InlineData("alpha = []", "Line 2", "'alpha'", "empty")]
    [InlineData("n = [50, 50]", "Line 2", "'n'", "twice")]
    [InlineData("n = '50'", "Line 2", "'n'", "whole number")]
    [InlineData("epsilon = 0.1", "Line 2", "'epsilon'", "no contamination")]
    [InlineData("contamination = 'careless'", "Line 2", "'contamination'", "no effect")]
    [InlineData("estimator = 'two-step';alpha = 0.5", "Line 3", "'alpha'", "applies only")]
    [InlineData("distribution = 'gumbel';rho = -0.5", "Line 3", "'rho'", "copula")]
    [InlineData("n = = 5", "Line 2", "not valid TOML", "")]
    [InlineData("n = 5;n = 6", "Line 3", "not valid TOML", "")]
    public void A_fault_names_its_line_its_key_and_the_fix(string keys, string line, string key, string fix)
    {
        string message = Assert.Throws<SimulationException>(() => Design(keys)).Message;
        AssertEach([line, key, fix], part => Assert.Contains(part, message));
    }

    [Theory]
    [InlineData("n = 5", "version = 2")]
    [InlineData("version = 3\nfuture = 1", "newer")]
    public void The_version_is_checked_first(string toml, string fix) =>
        Assert.Contains(fix, Assert.Throws<SimulationException>(() => SimulationDesign.Parse(toml)).Message);

    [Fact]
    public void More_conditions_leave_the_draws_as_they_were()
    {
        double[] before = Design("rho = 0.5; reps = 10").Draw(0, 7).X.ToArray();
        AssertClose(before, Design("rho = [0.1, 0.5]; n = [500, 20]; reps = 900; alpha = 1").Draw(1, 7).X.ToArray(), 0);
        AssertClose(before, Draw("epsilon = [0, 0.1]; contamination = 'careless'", 7).X.ToArray(), 0);
        AssertEach([Draw("rho = 0.4", 7), Draw("seed = 2", 7), Draw("", 8)], other =>
            Assert.NotEqual(before[0], other.X.Span[0])
        );
    }
}
