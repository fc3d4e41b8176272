using Polyserial.Bench;
using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Tests;

public sealed class MatrixInferenceTests
{
    [Fact]
    public void The_test_of_robust_minus_ml_keeps_its_level_on_clean_rare_items()
    {
        // Referred to the normal distribution, the ratio rejects about twice as often here.
        var model = new Questionnaire([0.7, 0.7], [null, [1.881]]);
        IEnumerable<MatrixData> sets = Enumerable.Range(0, 1500).Select(seed => model.Data(500, seed));
        MlDifference[] gaps =
        [
            .. MixedCorrelation
                .FitMany(sets, new() { MinusMl = true, Diagnose = false })
                .Select(matrix => matrix.Pairs[0].MinusMl),
        ];
        Assert.InRange(gaps.Average(gap => gap.PValue < 0.05 ? 1.0 : 0), 0.01, 0.055);
        Assert.True(gaps.Average(gap => Math.Abs(gap.Estimate) > 1.96 * gap.StandardError ? 1.0 : 0) > 0.06);
    }

    [Fact]
    public void A_resample_is_a_matrix_that_is_repaired_on_request()
    {
        Questionnaire model = new Questionnaire([.. Enumerable.Repeat(0.85, 8)], []).CutAt([-0.5, 0.5]);
        CorrelationMatrix matrix = MixedCorrelation.Fit(model.Data(90, seed: 1), new() { Resamples = 20, Seed = 1 });
        int repaired = 0;
        for (int index = 0; index < 20; index++)
        {
            double[,] drawn = matrix.GetResample(index);
            Assert.Equal(
                matrix.Pairs.Select(pair => pair.Bootstrap.Draws.Span[index]),
                matrix.Pairs.Select(pair => drawn[pair.Second, pair.First])
            );
            double[] plain = [.. drawn.Cast<double>()];
            double[] expected = plain.Contains(double.NaN) ? null : new Definiteness(plain, 8, default).Repaired;
            Assert.Equal(expected ?? plain, matrix.GetResample(index, positiveDefinite: true).Cast<double>());
            repaired += expected is null ? 0 : 1;
        }

        Assert.InRange(repaired, 1, 19);
        Assert.Throws<ArgumentOutOfRangeException>(() => matrix.GetResample(20));
    }

    [Fact]
    public void Leaving_out_the_checks_changes_no_number()
    {
        MatrixData data = (Questionnaire.Mixed with { Missing = 0.05, Careless = 0.1 }).Data(300, seed: 2);
        var options = new MatrixOptions { MinusMl = true };
        static IEnumerable<object> Numbers(CorrelationMatrix matrix) =>
            matrix.Pairs.Select(pair => (object)(pair.StandardError, pair.Inference, pair.MinusMl?.PValue));

        CorrelationMatrix full = MixedCorrelation.Fit(data, options);
        CorrelationMatrix bare = MixedCorrelation.Fit(data, options with { Diagnose = false });
        Assert.Equal(Numbers(full), Numbers(bare));
        Assert.Equal(full.SmallestEigenvalue, bare.SmallestEigenvalue);
    }

    [Fact]
    public void A_session_runs_every_job_on_its_own_back_end()
    {
        var execution = new ExecutionOptions { Backend = Backend.Reference };
        var session = new Session(execution);
        DataSet data = Data.Draw("n = 60");
        var table = new MatrixData(MatrixColumn.Continuous("x", data.X), MatrixColumn.Ordinal("y", data.Y));

        FitResult fit = session.Bootstrap([new(data, [Data.Robust])], new() { Resamples = 2 }).Single()[0].Fit;
        Assert.Equal("reference", fit.Backend);

        // The last digits tell the back ends apart.
        Assert.NotEqual(fit.Estimate.Rho, MixedCorrelation.Fit(table).Pairs[0].Rho);
        Assert.Equal(fit.Estimate.Rho, session.FitMatrix(table).Pairs[0].Rho);
        Assert.Equal(fit.Estimate.Rho, session.FitMatrices([table]).Single().Pairs[0].Rho);
        using var folder = new ScratchFolder();
        session.Simulate(Data.Design("n = 60; reps = 2"), folder.Root);
        Assert.Contains("reference", File.ReadAllText(folder["manifest.json"]));
        session.Dispose();
        Assert.Throws<ObjectDisposedException>(() => session.FitMatrix(table));
    }
}
