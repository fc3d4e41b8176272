using Polyserial.Bench;
using Polyserial.Kernels.Bivariate;

namespace Polyserial.Engine.Tests;

/// <summary>Screening of honest rows that differ in style, and of rows that give one answer.</summary>
public sealed class ResponseStyleTests
{
    private static readonly MatrixOptions Screened = new() { Screen = 0.001 };
    private static readonly double[] Cuts = [-1.2, -0.4, 0.4, 1.2];

    [Fact]
    public void People_who_use_the_ends_of_a_scale_more_are_kept()
    {
        var random = new RandomSource(1, 0, 0);
        int[][] items = [.. Enumerable.Range(0, 40).Select(_ => new int[1000])];
        for (int row = 0; row < 1000; row++)
        {
            double spread = Math.Exp(0.3 * random.NextNormal());
            double[] factors = [.. Enumerable.Range(0, 5).Select(_ => random.NextNormal())];
            foreach ((int j, int[] item) in items.Index())
            {
                double loading = j % 2 == 0 ? 0.55 : -0.55;
                double latent = spread * ((loading * factors[j % 5]) + (0.835 * random.NextNormal()));
                item[row] = Cuts.Count(cut => latent > cut);
            }
        }

        var data = new MatrixData(items.Select((item, j) => MatrixColumn.Ordinal($"y{j}", item)));
        Assert.InRange(MixedCorrelation.Fit(data, Screened).ScreenedRows.Count, 0, 9);
    }

    [Fact]
    public void Many_rows_that_choose_an_end_at_random_are_no_response_style()
    {
        Questionnaire model = Questionnaire.Inventory(15, 0).CutAt(Cuts) with { Factors = 3 };
        double[][] columns = model.Draw(500, seed: 1);
        var random = new RandomSource(1, 0, 0);
        foreach (double[] column in columns)
        {
            Array.ConvertAll(column[..75], _ => 1.0 + (4 * random.NextIndex(2))).CopyTo(column, 0);
        }

        IReadOnlyList<int> screened = MixedCorrelation.Fit(model.DataOf(columns), Screened).ScreenedRows;
        Assert.InRange(screened.Count(row => row < 75), 68, 75);
        Assert.InRange(screened.Count(row => row >= 75), 0, 4);
    }

    [Theory]
    [InlineData(6, 12)]
    [InlineData(12, 5)]
    public void Rows_of_one_answer_are_left_out_on_a_short_scale(int items, int mostOthers)
    {
        CorrelationMatrix matrix = Fit(items, Cuts, [.. Enumerable.Range(0, 25).Select(row => 1 + (row % 5))]);
        Assert.Equal(Enumerable.Range(0, 25), matrix.ScreenedRows.Take(25));
        AssertEach(matrix.Rows.Take(25), row => Assert.True(row is { HasOneAnswer: true, Reason: RowSignal.Repeats }));
        Assert.InRange(matrix.ScreenedRows.Count - 25, 0, mostOthers);
        Assert.Empty(matrix.Warnings);
    }

    [Fact]
    public void A_single_row_of_one_answer_is_left_out() => Assert.Contains(0, Fit(12, Cuts, [2]).ScreenedRows);

    [Fact]
    public void A_heap_at_a_floor_is_kept_and_another_answer_is_not()
    {
        CorrelationMatrix matrix = Fit(12, [0, 0.7, 1.4], [3, .. Enumerable.Repeat(1, 200)]);
        Assert.Equal([0], matrix.ScreenedRows.Where(row => row <= 200));
        Assert.DoesNotContain(matrix.Warnings, warning => warning.Code == "one_answer_rows");
    }

    [Fact]
    public void Too_many_rows_of_a_plausible_answer_are_kept_and_named()
    {
        CorrelationMatrix matrix = Fit(5, [-0.6, 0.6], [.. Enumerable.Repeat(2, 200)]);
        Assert.DoesNotContain(0, matrix.ScreenedRows);
        Warning warning = Assert.Single(matrix.Warnings, warning => warning.Code == "one_answer_rows");
        Assert.Equal(Enumerable.Range(1, 10), warning.Text.Rows);
    }

    [Fact]
    public void The_probability_of_a_box_is_nearly_that_of_the_orthant()
    {
        // With correlations of a half, all of three are positive with probability 1/4, and two with 1/3.
        var boxes = new SequentialNormal([[1], [0.5f, 0.75f], [1 / 3f, 1 / 3f, 2 / 3f]]);
        Array.Fill(boxes.Highs, SequentialNormal.Edge);
        boxes.Lows[(2 * SequentialNormal.Block) + 1] = -SequentialNormal.Edge;
        float[] logs = new float[SequentialNormal.Block];
        boxes.Evaluate([1, 1, 1], logs);
        AssertClose([0.25, 1 / 3.0], logs[..2].Select(log => Math.Exp(log)), 0.006);
    }

    /// <summary>1,000 rows on one factor, of which the first give these answers throughout.</summary>
    private static CorrelationMatrix Fit(int items, double[] cuts, int[] answers)
    {
        Questionnaire model = new Questionnaire([.. Enumerable.Repeat(0.6, items)], []).CutAt(cuts);
        double[][] columns = model.Draw(1000, seed: 1);
        Array.ForEach(columns, column => Array.ConvertAll(answers, answer => (double)answer).CopyTo(column, 0));
        return MixedCorrelation.Fit(model.DataOf(columns), Screened);
    }
}
