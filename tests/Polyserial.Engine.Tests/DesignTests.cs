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
    [InlineData("pair = 'tetrachoric'", "'pair'", "Did you mean 'polychoric'")]
    [InlineData("pair = ['polychoric', 'pearson']", "'pair'", "one value")]
    [InlineData("pair = 'polychoric';alpha = 0.5", "'alpha'", "use 'c'")]
    [InlineData("pair = 'polychoric';mu = 1", "'mu'", "continuous")]
    [InlineData("pair = 'polychoric';se = 'opg'", "'se'", "polyserial")]
    [InlineData("pair = 'polychoric';c = 0", "'c'", "at least 0.01")]
    [InlineData("pair = 'pearson';thresholds = [0]", "'thresholds'", "no column")]
    [InlineData("pair = 'pearson';epsilon = 0.1;contamination = 'careless'", "'kind'", "shifted-t")]
    [InlineData("c = 0.6", "'c'", "two ordinal")]
    [InlineData("screen = 0.001", "'screen'", "questionnaire")]
    [InlineData("second_thresholds = [0]", "'second_thresholds'", "polychoric")]
    [InlineData("alpha = '0:3:0.5'", "'alpha'", "FROM:TO:STEP")]
    [InlineData("alpha = ['0:1:0.5', 1]", "'alpha'", "twice")]
    [InlineData("estimator = 'robust';se = 'opg'", "'se'", "Add \"ml\"")]
    [InlineData("estimator = 'pearson';start = 'median'", "'start'", "another estimator")]
    [InlineData("baseline = 'two-step'", "'baseline'", "Add \"two-step\"")]
    [InlineData("resamples = 999", "'resamples'", "percentile")]
    [InlineData("interval = 'percentile';resamples = 20", "'resamples'", "from 39")]
    [InlineData("interval = 'bca';resamples = 39", "'resamples'", "from 199")]
    [InlineData("transform = 'log'", "'transform'", "lognormal")]
    [InlineData("missing = 1", "'missing'", "below 1")]
    [InlineData("skew_kurtosis = 1", "'skew_kurtosis'", "two numbers")]
    [InlineData("skew_kurtosis = [2, 1]", "'skew_kurtosis'", "use 5.2 or more")]
    [InlineData("skew_kurtosis = [2, 7];rho = -0.9", "'skew_kurtosis'", "less skew")]
    [InlineData("skew_kurtosis = [1, 2];distribution = 'gumbel'", "'skew_kurtosis'", "[[case]]")]
    [InlineData("[[case]];n = [50, 60];[[case]];n = 60", "'case'", "twice")]
    [InlineData("[[case]];alpha = 1", "'alpha'", "Move it above")]
    [InlineData("pair = 'pearson';[[factor]];ordinal = [0.7, 0.7]", "'pair'", "Remove one")]
    [InlineData("rho = 0.3;[[factor]];ordinal = [0.7, 0.7]", "'rho'", "only one")]
    [InlineData("rho = -0.6;factor = [{ordinal = 0.9}, {ordinal = 0.9}, {ordinal = 0.9}]", "'rho'", "-1/2")]
    [InlineData("[[factor]];ordinal = [0.7, 7]", "'ordinal'", "0.9999")]
    [InlineData("[[factor]];ordinal = 0.7", "'factor'", "from 2")]
    [InlineData("[[factor]];loadings = [0.7, 0.7]", "'loadings'", "ordinal, continuous")]
    [InlineData("[[factor]];ordinal = [0.7, 0.7, 0.7];thresholds = [[0], [1]]", "'thresholds'", "each of its 3")]
    [InlineData("epsilon = 0.1;contamination = 'shifted-t';[[factor]];ordinal = [0.7, 0.7]", "'kind'", "careless")]
    [InlineData("epsilon = 0.1;contamination = {kind = 'careless', onset = 0.5}", "'onset'", "use 0")]
    public void A_fault_of_version_2_names_its_key_and_the_fix(string keys, string key, string fix)
    {
        string message = Assert.Throws<SimulationException>(() => Studies.Study(keys)).Message;
        AssertEach(["Line ", ": " + key, fix], part => Assert.Contains(part, message));
    }

    [Theory]
    [InlineData("pair = 'polychoric'")]
    [InlineData("estimator = 'spearman'")]
    [InlineData("interval = 'bca'")]
    [InlineData("epsilon = 0.1;contamination = {kind = 'careless', style = 'straight'}")]
    public void Version_1_takes_nothing_of_version_2(string keys) =>
        Assert.Contains("version = 2", Assert.Throws<SimulationException>(() => Design(keys)).Message);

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
