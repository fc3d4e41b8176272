using Polyserial.Engine.Resampling;
using Polyserial.Engine.Samples;
using Polyserial.Kernels;

namespace Polyserial.Engine.Tests;

/// <summary>The vectorised passes over rows against plain loops, at every length and in memory that held NaN.</summary>
public sealed class RowPassTests
{
    // Past two blocks of the loader's counters.
    private const int Longest = 560;

    private readonly Random _random = new(1);

    [Theory]
    [InlineData(0, 8, false)]
    [InlineData(7, 1, false)]
    [InlineData(5, 4, false)]
    [InlineData(1, 3, true)]
    public void Loading_keeps_the_rows_of_each_level_in_order(int least, int values, bool lastIsMissing)
    {
        (SampleLoader loader, Sample sample) = (new(), new());
        for (int n = 2; n <= Longest; n++)
        {
            double[] x = [.. Enumerable.Range(0, n).Select(_ => _random.NextDouble())];
            int[] y = [.. x.Select(_ => least + _random.Next(values))];
            x[^1] = lastIsMissing ? double.NaN : x[^1];
            Poison(sample.Points);
            loader.Load(sample, x, y);
            int[] rows = [.. Enumerable.Range(0, lastIsMissing ? n - 1 : n)];
            double center = sample.Defect is null ? sample.Center : 0;
            Assert.Equal(rows.Select(i => y[i]).Distinct().Order(), sample.Levels);
            Assert.Equal(
                rows.OrderBy(i => y[i]).Select(i => (x[i] - center, 1.0 / rows.Length)),
                PointsOf(sample.Points)
            );
        }
    }

    [Fact]
    public void Reweighting_keeps_the_points_that_were_drawn()
    {
        (SampleLoader loader, Sample parent, Sample target) = (new(), new(), new());
        for (int n = 8; n <= Longest; n++)
        {
            loader.Load(
                parent,
                [.. Enumerable.Range(0, n).Select(_ => _random.NextDouble())],
                [.. Enumerable.Range(0, n).Select(_ => _random.Next(3))]
            );
            double[] x = parent.Points.X.ToArray(),
                counts = [.. parent.Points.Weights.ToArray().Select(weight => weight > 0 ? _random.Next(3) : 0)];
            Poison(target.Points);
            Reweighting.Fill(target, parent, counts, [.. counts.Select(_ => 1)]);
            double perCount = 1 / counts.Sum();
            Assert.Equal(
                x.Zip(counts, (at, count) => (at, Weight: count * perCount)).Where(point => point.Weight > 0),
                PointsOf(target.Points)
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e300)]
    [InlineData(double.MaxValue)]
    [InlineData(0)]
    public void Order_statistics_are_those_of_a_sort(double spread)
    {
        double[] values =
        [
            .. Enumerable.Range(0, 3000).Select(_ => spread * Math.Pow((2 * _random.NextDouble()) - 1, 9)),
        ];
        var ordered = new OrderStatistics(values);
        Assert.Equal(values.Order(), Enumerable.Range(1, values.Length).Select(ordered.At));
    }

    private static void Poison(PointSet points)
    {
        points.Layout([Longest + (8 * PointSet.Padding)]);
        points.X.Fill(double.NaN);
        points.Weights.Fill(double.NaN);
    }

    /// <summary>The points without their padding, which must be weightless copies of each level's first.</summary>
    private static List<(double X, double Weight)> PointsOf(PointSet points)
    {
        List<(double, double)> all = [];
        for (int k = 0; k < points.Categories; k++)
        {
            all.AddRange(points.XOf(k).ToArray().Zip(points.WeightsOf(k).ToArray()));
            for (int i = points.Start(k) + points.Count(k); i < points.Start(k + 1); i++)
            {
                Assert.True(points.X[i] == points.XOf(k)[0] && points.Weights[i] == 0);
            }
        }

        return all;
    }
}
