using MathNet.Numerics.Distributions;

namespace Polyserial.Engine.Tests;

public sealed class LabelOrderTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    public void The_order_of_a_scale_is_found_also_with_reversed_items(int labelCount)
    {
        var random = new Random(labelCount);
        int[] truth = [.. Enumerable.Range(0, labelCount).OrderBy(_ => random.Next())];
        double[] factor = [.. Enumerable.Range(0, 300).Select(_ => Normal.Sample(random, 0, 1))];
        int[] Item(int item) =>
            Array.ConvertAll(factor, score =>
            {
                double latent = (item % 3 == 0 ? -0.7 : 0.7) * score + Normal.Sample(random, 0.3, 0.7);
                return truth[(int)(labelCount * Normal.CDF(0, 1, latent))];
            });
        var found = LabelOrder.Find(labelCount, [.. Enumerable.Range(0, 8).Select(Item)], []);
        Assert.Equal(truth, found.Labels);
        Assert.True(found.IsTrusted);
    }

    [Theory]
    [InlineData(0, 300)]
    [InlineData(0.7, 300)]
    [InlineData(0.7, 5000)]
    public void Choices_without_an_order_are_not_trusted(double repeated, int rows)
    {
        var random = new Random(rows);
        int Choice() => Categorical.Sample(random, [0.5, 0.3, 0.15, 0.05]);
        for (int trial = 0; trial < 5; trial++)
        {
            int[] home = [.. Enumerable.Range(0, rows).Select(_ => Choice())];
            int[] Again(int _) => Array.ConvertAll(home, own => random.NextDouble() < repeated ? own : Choice());
            Assert.False(LabelOrder.Find(4, [.. Enumerable.Range(0, 3).Select(Again)], []).IsTrusted);
        }
    }

    [Fact]
    public void The_order_of_one_column_is_likely_at_best()
    {
        int[] other = [.. Enumerable.Range(0, 200).Select(row => row % 5)];
        int[] labels = [2, 0, 1, 1, 1];
        var found = LabelOrder.Find(3, [Array.ConvertAll(other, level => labels[level])], [other]);
        Assert.Equal([2, 0, 1], found.Labels);
        Assert.Equal((true, false), (found.IsLikely, found.IsTrusted));
    }
}
