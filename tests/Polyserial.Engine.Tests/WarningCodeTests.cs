using System.Text.RegularExpressions;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

/// <summary>Programs act on these codes, so each keeps its spelling and its occasion.</summary>
public sealed partial class WarningCodeTests
{
    private static readonly DataSet Clean = FaultyData.Clean;

    [Fact]
    public void The_manual_lists_every_code()
    {
        static IEnumerable<string> Read(string folder, string pattern) =>
            from path in Directory.GetFiles(Path.Combine(Repository.Root, folder), pattern, SearchOption.AllDirectories)
            where !Path.GetRelativePath(Repository.Root, path).Split('/', '\\').Intersect(["obj", "Simulation"]).Any()
            select File.ReadAllText(path);

        string manual = string.Concat(Read("docs", "*.md"));
        string[] codes =
        [
            .. from source in Read("src/Polyserial.Engine", "*.cs")
            from match in Code().Matches(source)
            select match.Groups[1].Value,
        ];
        Assert.Contains("skewed_x", codes);
        Assert.Equal([], codes.Where(code => !manual.Contains($"`{code}`")).Distinct());
    }

    [Fact]
    public void Clean_data_has_none() =>
        AssertEach(Resample(Clean, 500), result => Assert.Empty(result.CodedWarnings.Concat(result.Fit.CodedWarnings)));

    [Theory]
    [InlineData("no_variation")]
    [InlineData("too_little_data")]
    [InlineData("invalid_data")]
    [InlineData("separation")]
    [InlineData("no_convergence")]
    [InlineData("scale_collapse")]
    [InlineData("unstable_thresholds")]
    [InlineData("no_standard_errors")]
    [InlineData("near_separation")]
    [InlineData("second_minimum")]
    [InlineData("other_start_converges")]
    public void A_fit_warns_by(string code)
    {
        DataSet mixture = Draw("epsilon = 0.4; contamination = 'shifted-t'");
        FitResult fit = code switch
        {
            "no_variation" => FaultyData.Cases["constant x"].Data.Fit(Robust),
            "too_little_data" => FaultyData.Cases["three rows"].Data.Fit(Robust),
            "invalid_data" => FaultyData.Cases["infinite x"].Data.Fit(Robust),
            "separation" => FaultyData.Cases["separation"].Data.Fit(Robust),
            "no_convergence" => Enumerable
                .Range(0, 20)
                .Select(far => Clean.MapX((x, row) => row == far ? 1e18 : x).Fit(Estimator.MaximumLikelihood))
                .First(each => each.Status == FitStatus.NoConvergence),
            "scale_collapse" => Clean.MapX((x, row) => row % 10 < 7 ? 0.25 : x).Fit(Robust),
            "unstable_thresholds" => Fits("n = 50", 1).First(each => each.Status == FitStatus.UnstableThresholds),
            "no_standard_errors" => Load("gross-error.csv").Fit(Estimator.MaximumLikelihood, Opg),
            "near_separation" => Fits("n = 30; rho = 0.7; thresholds = [0]", 0.5)
                .First(each => each.IsUsable && each.Estimate.Rho > 0.995),
            "second_minimum" => mixture.Fit(Estimator.Robust(0.25)),
            _ => Clean
                .MapX((x, row) => row % 10 < 4 ? 2 : x)
                .Fit(Robust, new() { InitialValues = new(0, 2, 1e-6, -1, 0, 1, 2) }),
        };
        Assert.Single(fit.CodedWarnings, warning => warning.Code == code);
        Assert.Equal(fit.Warnings, fit.CodedWarnings.Select(warning => warning.ToString()));
    }

    [Theory]
    [InlineData("nothing_resampled")]
    [InlineData("failed_resamples")]
    [InlineData("resampling_method")]
    [InlineData("lost_level")]
    [InlineData("too_few_resamples")]
    [InlineData("interval_withheld")]
    public void A_bootstrap_warns_by(string code)
    {
        BootstrapResult result = (
            code switch
            {
                "nothing_resampled" => Resample(InClusters(1), 50, ResamplingMethod.Cluster),
                "failed_resamples" => Resample(Draw("n = 14; rho = 0.8; thresholds = [0]", 1), 50),
                "resampling_method" => Resample(Clean, 50, ResamplingMethod.Stratified),
                "lost_level" => Resample(Clean.MapY((y, row) => row == 0 ? 9 : y), 50),
                "too_few_resamples" => Resample(Clean, 20),
                _ => Bootstrap.Run(Load("gross-error.csv"), [default], new() { Resamples = 50, Seed = 1, Fit = Opg }),
            }
        )[0];
        Assert.Single(result.CodedWarnings, warning => warning.Code == code);
        Assert.Equal(result.Warnings, result.CodedWarnings.Select(warning => warning.Message));
    }

    [Fact]
    public void The_outer_product_of_scores_says_that_it_ignores_clusters()
    {
        FitResult fit = InClusters(40).Fit(Estimator.MaximumLikelihood, Opg);
        Assert.Equal("clusters_ignored", Assert.Single(fit.CodedWarnings).Code);
    }

    [Theory]
    [InlineData(19, true)]
    [InlineData(20, false)]
    public void Fewer_than_twenty_clusters_are_few(int clusters, bool areFew)
    {
        BootstrapResult result = Resample(InClusters(clusters), 2, ResamplingMethod.Cluster)[0];
        IEnumerable<Warning> warnings = result.Fit.CodedWarnings.Concat(result.CodedWarnings);
        Assert.Equal(areFew, warnings.Any(warning => warning.Code == "few_clusters"));
    }

    private static IEnumerable<FitResult> Fits(string keys, double alpha) =>
        Enumerable.Range(0, 1000).Select(repetition => Draw(keys, repetition).Fit(Estimator.Robust(alpha)));

    private static DataSet InClusters(int count) =>
        new(Clean.X, Clean.Y) { Clusters = Clean.MapY((_, row) => row % count).Y };

    private static IReadOnlyList<BootstrapResult> Resample(
        DataSet data,
        int resamples,
        ResamplingMethod method = ResamplingMethod.Cases
    ) =>
        Bootstrap.Run(
            data,
            Estimators,
            new()
            {
                Resamples = resamples,
                Seed = 1,
                Method = method,
            }
        );

    [GeneratedRegex(@"""([a-z]+(?:_[a-z]+)+)""")]
    private static partial Regex Code();
}
