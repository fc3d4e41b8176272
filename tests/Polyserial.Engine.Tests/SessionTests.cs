using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class SessionTests : IDisposable
{
    private static readonly DataSet Clean = Draw();
    private static readonly DataSet Mixture = Draw("epsilon = 0.4; contamination = 'shifted-t'");

    private readonly Session _session = new(new() { Threads = 3 });

    private static CancellationToken Running => TestContext.Current.CancellationToken;

    public void Dispose() => _session.Dispose();

    [Fact]
    public void Each_request_gets_its_own_estimators_and_options()
    {
        FitRequest[] requests =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(i => new FitRequest(
                    Draw(i % 2 == 0 ? "n = 900" : "thresholds = [0]", i),
                    [.. Estimators[(i % 3)..], Estimator.Robust(i / 150.0)],
                    i % 5 == 0 ? null : new() { Confidence = i % 5 / 5.0 }
                )),
        ];
        AssertEach(Paired(requests, _session.FitEach(requests, Running)), pair =>
            AssertEach(Paired(pair.First.Estimators, pair.Second), own =>
            {
                (Estimator estimator, FitResult fit) = own;
                Assert.Equal((estimator, pair.First.Options ?? new()), (fit.Estimator, fit.Options));
                FitResult alone = _session.Fit(pair.First.Data, estimator, fit.Options with { CompareStarts = false });
                AssertClose(alone.Theta(), fit.Theta(), 0);
                AssertClose(alone.Interval.Value.Lower, fit.Interval.Value.Lower, 0);
            })
        );
    }

    [Fact]
    public void A_continuation_gets_each_request_with_its_fits_and_its_exception_comes_in_turn()
    {
        IEnumerable<FitRequest> requests = Enumerable
            .Range(100, 400)
            .Select(n => new FitRequest(Clean.Rows(Enumerable.Range(0, n)), Estimators));
        static long Rows(FitRequest request, IReadOnlyList<FitResult> fits)
        {
            Assert.Equal(request.Data.X.Length, fits[2].N);
            return fits[0].N < 400 ? fits[0].N : throw new InvalidDataException();
        }

        var sizes = new List<long>();
        Assert.Throws<InvalidDataException>(() => sizes.AddRange(_session.FitEach(requests, Rows, Running)));
        Assert.Equal(Enumerable.Range(100, 300).Select(n => (long)n), sizes);
    }

    [Fact]
    public void A_request_with_bad_options_throws_after_the_results_before_it()
    {
        var results = new List<IReadOnlyList<FitResult>>();
        FitRequest[] requests = [new(Clean, [Robust]), new(Clean, []), new(Clean, [Robust])];
        Assert.Contains(
            "at least one estimator",
            Assert.Throws<ArgumentException>(() => results.AddRange(_session.FitEach(requests, Running))).Message
        );
        Assert.Single(results);
    }

    [Fact]
    public void It_serves_on_after_a_batch_was_left_or_cancelled()
    {
        IEnumerable<FitRequest> many = Enumerable.Repeat(new FitRequest(Clean, [Robust]), 100_000);
        double[] first = _session.FitEach(many, Running).First()[0].Theta();
        Assert.ThrowsAny<OperationCanceledException>(() => _session.FitEach(many, new(canceled: true)).First());
        AssertClose(first, _session.Fit(Clean, Robust).Theta(), 0);
    }

    [Fact]
    public void Disposing_twice_is_harmless_and_results_outlive_it()
    {
        FitResult fit = _session.Fit(Clean, Robust);
        _session.Fit(Mixture, Robust);
        _session.Dispose();
        _session.Dispose();
        AssertClose(Clean.Fit(Robust).Weight(1, 2), fit.Weight(1, 2), 0);
        Assert.Throws<ObjectDisposedException>(() => _session.Fit(Clean, Robust));
        Assert.Throws<ObjectDisposedException>(() => _session.FitEach([new(Clean, [Robust])], Running).First());
    }

    [Theory]
    [InlineData(null, true, false)]
    [InlineData(true, true, true)]
    [InlineData(false, false, false)]
    public void Only_a_single_fit_compares_the_starts_unasked(bool? asked, bool alone, bool inBatch)
    {
        static bool Warns(FitResult fit) => fit.CodedWarnings.Any(warning => warning.Code == "second_minimum");
        var request = new FitRequest(Mixture, [Estimator.Robust(0.25)], new() { CompareStarts = asked });
        Assert.Equal(alone, Warns(_session.Fit(Mixture, request.Estimators[0], request.Options)));
        Assert.Equal(inBatch, Warns(_session.FitEach([request], Running).Single()[0]));
    }

    [Theory]
    [InlineData("clean.csv", 0.95)]
    [InlineData("strong.csv", 0.6)]
    [InlineData("leverage.csv", 0.9)]
    public void The_alpha_for_an_efficiency_gives_a_fit_that_has_it(string file, double efficiency)
    {
        double alpha = _session.AlphaFor(Load(file), efficiency);
        Assert.Equal(Math.Round(alpha, 4), alpha);
        AssertClose(efficiency, _session.Fit(Load(file), Estimator.Robust(alpha)).GetEfficiency().Value, 1e-4);
    }

    [Fact]
    public void Full_efficiency_is_ML_and_one_out_of_reach_is_refused()
    {
        Assert.Equal(0, _session.AlphaFor(Clean, 1));
        AssertEach([0.01, 1.01, double.NaN], efficiency =>
            Assert.Throws<ArgumentException>(() => _session.AlphaFor(Clean, efficiency))
        );
    }

    [Fact]
    public void Faulty_data_still_gets_an_alpha() =>
        AssertEach(FaultyData.Cases.Values, faulty => Assert.InRange(_session.AlphaFor(faulty.Data, 0.9), 0.2, 0.4));

    [Fact]
    public void An_efficiency_is_known_only_for_ML_and_a_converged_robust_fit()
    {
        Assert.Equal(1, _session.Fit(Clean, Estimator.MaximumLikelihood).GetEfficiency());
        Assert.Null(_session.Fit(Clean, Estimator.TwoStep).GetEfficiency());
        Assert.Null(_session.Fit(FaultyData.Cases["separation"].Data, Robust).GetEfficiency());
    }
}
