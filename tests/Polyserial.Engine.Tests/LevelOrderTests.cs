using Polyserial.Engine.Diagnostics;

namespace Polyserial.Engine.Tests;

public sealed class LevelOrderTests
{
    private const int Rows = 800;

    [Fact]
    public void Clean_columns_are_quiet_whether_they_are_related_or_not()
    {
        static int Named(int seed, double loading) => Check(Items(seed, loading, 12))?.Columns.Count ?? 0;
        AssertEach([0.0, 0.7], loading => Assert.InRange(Enumerable.Range(0, 20).Sum(i => Named(i, loading)), 0, 2));
    }

    [Fact]
    public void Clean_matrices_with_a_floor_are_quiet()
    {
        static int Warned(double[] cuts) => Enumerable.Range(0, 40).Count(i => Check(Items(i, 0.7, 12, cuts)) != null);
        Assert.InRange(Warned([1.036, 1.405, 1.645, 2.054, 2.576]) + Warned([1.4, 1.9, 2.4]), 0, 2);
    }

    [Fact]
    public void Slips_into_rare_levels_are_blamed_and_get_no_order()
    {
        int[][] items = Items(5, 0.7, 10, [-0.05, 1.645, 2.576]);
        int[] bySum = [.. Enumerable.Range(0, Rows).OrderBy(row => items[1..].Sum(item => item[row]))];
        items[0] = Array.ConvertAll(items[0], level => Math.Min(level, 2));
        Array.ForEach(bySum[340..364], row => items[0][row] = 3);
        Array.ForEach(bySum[280..284], row => items[0][row] = 4);
        Remedy[] offered = [.. Check(items).Text.Remedies.Where(remedy => remedy.Column is not null)];
        Assert.Equal((Setting.Missing, "34"), (Assert.Single(offered).Option, string.Concat(offered[0].Values)));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    public void A_code_above_the_scale_is_named_even_where_it_is_rare(int every)
    {
        int[][] items = Items(1, 0.75, 5);
        items[2] = [.. items[2].Select((level, row) => row % every == 0 ? 6 : level)];
        Warning warning = Check(items);
        Assert.Equal([2], warning.Columns);
        Remedy missing = Assert.Single(warning.Text.Remedies, remedy => remedy.Option == Setting.Missing);
        Assert.Equal(("y2", "6"), (missing.Column, Assert.Single(missing.Values)));
    }

    [Fact]
    public void Scrambled_levels_are_offered_their_order()
    {
        int[] codes = [0, 5, 2, 3, 1, 4];
        int[][] items = Items(2, 0.75, 5);
        items[0] = Array.ConvertAll(items[0], level => codes[level]);
        string order = string.Concat(Check(items).Text.Remedies.Single(own => own.Column is not null).Values);
        Assert.Contains(order, (string[])["52314", "41325"]);
    }

    [Fact]
    public void A_question_that_one_level_skips_is_no_evidence()
    {
        int[][] items = Items(3, 0.75, 2);
        items[1] = [.. items[1].Select((level, row) => items[0][row] == 1 ? 0 : level)];
        Assert.Null(Check(items));
    }

    [Fact]
    public void Rows_count_as_often_as_their_frequencies_say()
    {
        int[][] items = [[1, 1, 2, 2, 3, 3, 3], [1, 2, 1, 2, 1, 2, 2]];
        Assert.Null(Check(items));
        Assert.Equal([0], Check(items, [90, 10, 10, 90, 60, 20, 20]).Columns);
    }

    [Fact]
    public void A_fit_names_a_code_but_not_a_level_that_holds_outliers()
    {
        var random = new RandomSource(4, 0, 0);
        double[] x = [.. Enumerable.Range(0, Rows).Select(_ => random.NextNormal())];
        int[] y = Array.ConvertAll(x, value => Level((0.7 * value) + (0.7 * random.NextNormal())));
        string Warning(double[] xs, int[] ys) =>
            PolyserialCorrelation
                .Fit(new DataSet(xs, ys), Estimator.Robust(0.5))
                .CodedWarnings.SingleOrDefault(warning => warning.Code == LevelProfile.Code)
                ?.Message;

        Assert.Null(Warning(x, y));
        Assert.Contains("level 9 is out of order", Warning(x, [.. y.Select((level, i) => i % 10 == 0 ? 9 : level)]));
        Assert.Null(Warning([.. x, .. x[..80].Select(value => value + 10)], [.. y, .. Enumerable.Repeat(1, 80)]));
    }

    private static int Level(double latent, double[] cuts = null) =>
        1 + (cuts ?? [-1.2, -0.4, 0.4, 1.2]).Count(cut => latent > cut);

    private static int[][] Items(int seed, double loading, int count, double[] cuts = null)
    {
        var random = new RandomSource(seed, 0, 0);
        double[] factor = [.. Enumerable.Range(0, Rows).Select(_ => random.NextNormal())];
        double unique = Math.Sqrt(1 - (loading * loading));
        int Answer(double common) => Level((loading * common) + (unique * random.NextNormal()), cuts);
        return [.. Enumerable.Range(0, count).Select(_ => Array.ConvertAll(factor, Answer))];
    }

    private static Warning Check(int[][] items, double[] frequencies = null)
    {
        var data = new MatrixData(items.Select((codes, j) => MatrixColumn.Ordinal($"y{j}", codes, missingLevel: 0)))
        {
            Frequencies = frequencies,
        };
        return MixedCorrelation
            .Fit(data, new() { Estimator = Estimator.TwoStep })
            .Warnings.SingleOrDefault(warning => warning.Code == LevelProfile.Code);
    }
}
