using MathNet.Numerics.Statistics;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Optimizers;
using Polyserial.Engine.Samples;
using Polyserial.Engine.Starts;
using Polyserial.Kernels;
using Polyserial.Kernels.Simd;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class FitTests
{
    private const string Mixed = "epsilon = 0.4; contamination = 'shifted-t'";

    [Fact]
    public void Two_step_matches_lavaan() =>
        AssertEach(Fixture.Table("lavaan-two-step.csv"), row =>
            AssertClose(row.Number("rho"), Load(row["file"]).Fit(Estimator.TwoStep).Estimate.Rho, 1e-3)
        );

    [Theory]
    [InlineData("clean.csv")]
    [InlineData("leverage.csv")]
    [InlineData("binary.csv")]
    [InlineData("strong.csv")]
    [InlineData("tiny-scale.csv")]
    [InlineData("eleven-levels.csv")]
    public void Bfgs_and_Nelder_Mead_reach_the_minimum_on_their_own(string file) => AssertEach(Estimators, estimator =>
        {
            double[] expected = Load(file).Fit(estimator).Theta();
            double[] units = [1, Math.Sqrt(expected[2]), expected[2], .. expected[3..].Select(_ => 1.0)];
            IEnumerable<double> Scaled(double[] theta) => theta.Zip(units, (value, unit) => value / unit);
            AssertClose(Scaled(expected), Scaled(Search(Load(file), estimator, problem => new Bfgs(problem))), 1e-5);
            AssertClose(
                Scaled(expected),
                Scaled(Search(Load(file), estimator, problem => new NelderMead(problem))),
                1e-3
            );
        });

    [Theory]
    [InlineData(Optimizer.Newton, 3, 8)]
    [InlineData(Optimizer.Bfgs, 6, 30)]
    [InlineData(Optimizer.NelderMead, 200, 3000)]
    public void The_chosen_optimizer_does_the_search(Optimizer optimizer, int least, int most)
    {
        FitResult fit = Draw().Fit(Robust, new() { Optimizer = optimizer });
        Assert.Equal((FitStatus.Converged, optimizer, false), (fit.Status, fit.Optimizer, fit.UsedFallback));
        Assert.InRange(fit.Evaluations, least, most);
    }

    [Theory]
    [InlineData(Optimizer.Bfgs)]
    [InlineData(Optimizer.NelderMead)]
    public void Where_those_before_it_fail_the_next_optimizer_takes_over(Optimizer sound)
    {
        FitResult Fit(Optimizer optimizer)
        {
            var workspace = new Workspace(new Scratch());
            workspace.Scratch.Loader.Load(workspace.Sample, Draw());
            workspace.Add(Robust, new() { Optimizer = optimizer });
            FitRun run = workspace.Runs[0];
            using IEvaluator evaluator = SimdEvaluator.Create();
            do
            {
                evaluator.Evaluate([run.Problem.Request]);
                run.Problem.Request.Data.Value += run.Optimizer == sound ? 0 : double.NaN;
            } while (run.Resume());
            return workspace.Result(0);
        }

        (FitResult chained, FitResult alone) = (Fit(Optimizer.Auto), Fit(Optimizer.Newton));
        Assert.Equal((FitStatus.Converged, sound, true), (chained.Status, chained.Optimizer, chained.UsedFallback));
        AssertClose(Draw().Fit(Robust).Theta(), chained.Theta(), 1e-8);
        Assert.Equal((FitStatus.NoConvergence, null), (alone.Status, alone.Estimate));
    }

    [Fact]
    public void The_default_start_follows_the_majority_and_warns_of_the_second_minimum()
    {
        FitResult majority = Draw(Mixed).Fit(Estimator.Robust(0.25)),
            other = Draw(Mixed).Fit(Estimator.Robust(0.25), new() { Start = StartMethod.Moments });
        Assert.InRange(majority.Estimate.Rho, 0.35, 0.6);
        Assert.InRange(other.Estimate.Rho, -0.8, -0.6);
        string warning = Assert.Single(majority.CodedWarnings, each => each.Code == "second_minimum").Message;
        AssertEach([majority, other], fit =>
            Assert.Contains(
                FormattableString.Invariant($"rho = {fit.Estimate.Rho:F4} and objective {fit.Objective:G7}"),
                warning
            )
        );
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    public void Lowest_keeps_the_lowest_objective(double alpha)
    {
        double Objective(StartMethod start) =>
            Draw(Mixed).Fit(Estimator.Robust(alpha), new() { Start = start }).Objective.Value;
        AssertClose(
            new[] { StartMethod.ShortestHalf, StartMethod.Median, StartMethod.Moments }.Min(Objective),
            Objective(StartMethod.Lowest),
            1e-10
        );
    }

    [Fact]
    public void The_median_start_is_that_of_the_papers_software()
    {
        DataSet data = Draw("n = 501; mu = 7; sigma2 = 9; epsilon = 0.2; contamination = 'shifted-t'");
        var sample = new Sample();
        new SampleLoader().Load(sample, data);
        double[] psi = new double[Psi.Length(sample.Categories)];
        StartingPoint.Write(sample, StartMethod.Median, psi);
        ModelParameters start = Model.Theta.FromPsi(psi, sample.Center);
        double median = data.X.ToArray().Median();
        AssertClose(
            [0, median, 1.4826 * data.X.ToArray().Select(x => Math.Abs(x - median)).Median()],
            [start.Rho, start.Mu, Math.Sqrt(start.Sigma2)],
            0.01
        );
    }

    [Fact]
    public void An_own_start_decides_the_minimum()
    {
        FitResult fit = Draw(Mixed)
            .Fit(Estimator.Robust(0.25), new() { InitialValues = new(-0.7, 4, 25, -0.5, 0.2, 0.8, 1.6) });
        Assert.InRange(fit.Estimate.Rho, -0.8, -0.6);
        Assert.Equal(FitStatus.InvalidData, Draw().Fit(Robust, new() { InitialValues = new(0, 0, 1, 0) }).Status);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-13)]
    [InlineData(1e-320)]
    public void A_tiny_alpha_is_maximum_likelihood(double alpha)
    {
        FitResult ml = Draw().Fit(Estimator.MaximumLikelihood, new() { StandardErrors = StandardErrorMethod.Sandwich }),
            tiny = Draw().Fit(Estimator.Robust(alpha));
        AssertClose(
            [.. ml.Theta(), .. ml.Errors(), ml.Objective.Value],
            [.. tiny.Theta(), .. tiny.Errors(), tiny.Objective.Value],
            1e-6
        );
    }

    [Fact]
    public void Missing_x_is_dropped_and_any_codes_are_levels()
    {
        DataSet data = Draw();
        FitResult fit = data.MapX((x, i) => i < 7 ? double.NaN : x).MapY((y, _) => (1000 * y * y) - 9000).Fit(Robust);
        Assert.Equal((493, 7), (fit.N, fit.Dropped));
        Assert.Equal([-8000, -5000, 0, 7000, 16000], fit.Levels);
        AssertClose(data.Rows(Enumerable.Range(7, 493)).Fit(Robust).Theta(), fit.Theta(), 0);
    }

    [Fact]
    public void Bad_options_throw_before_any_work()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Estimator.Robust(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Estimator.Robust(2.01));
        Assert.Throws<ArgumentException>(() => new DataSet(new double[3], new int[2]));
        Assert.Throws<ArgumentException>(() => new ModelParameters(0.5, 0, 1, 1, 0));
        Assert.Throws<ArgumentException>(() => new ModelParameters(0.5, 0, 1, 1, 1));
        Assert.Throws<ArgumentException>(() => PolyserialCorrelation.FitMany([], [Robust], new() { Confidence = 95 }));
        Assert.Throws<ArgumentException>(() =>
            PolyserialCorrelation.FitMany([], [Robust], new() { StandardErrors = StandardErrorMethod.Opg })
        );
        Assert.Throws<ArgumentException>(() =>
            PolyserialCorrelation.FitMany([], [Robust], execution: new() { Threads = 0 })
        );
    }

    private static double[] Search(DataSet data, Estimator estimator, Func<Problem, ISearch> create)
    {
        var sample = new Sample();
        new SampleLoader().Load(sample, data);
        var problem = new Problem();
        problem.Bind(sample, estimator, Need.Derivatives);
        double[] start = new double[problem.Size];
        StartingPoint.Write(sample, StartMethod.Median, start);
        problem.Complete(start);
        ISearch search = create(problem);
        search.Begin(start);
        using IEvaluator evaluator = SimdEvaluator.Create();
        SearchState state;
        do
        {
            evaluator.Evaluate([problem.Request]);
        } while ((state = search.Resume()) == SearchState.Asking);
        Assert.Equal(SearchState.Converged, state);
        return Model.Theta.FromPsi(search.Point, sample.Center).Values.ToArray();
    }
}
