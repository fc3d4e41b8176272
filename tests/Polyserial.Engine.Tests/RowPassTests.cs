using Polyserial.Engine.Model;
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
            double[] x = parent.Points.X.ToArray(), counts = new double[x.Length];
            int[] rows = [.. Enumerable.Range(0, x.Length).Where(point => parent.Points.Weights[point] > 0)];
            Array.ForEach(_random.GetItems(rows, n), point => counts[point]++);
            Poison(target.Points);
            Reweighting.Fill(target, parent, counts, [.. counts.Select(_ => 1)]);
            double perCount = 1 / counts.Sum();
            Assert.Equal(
                x.Zip(counts, (at, count) => (at, Weight: count * perCount)).Where(point => point.Weight > 0),
                PointsOf(target.Points)
            );
        }
    }

    [Fact]
    public void Rows_drawn_in_blocks_are_those_drawn_one_by_one()
    {
        var truth = new ModelParameters(0.6, 0, 1, -1, 0.2, 0.9);
        for (int n = 1; n <= Longest; n++)
        {
            (RandomSource inBlocks, RandomSource oneByOne) = (new(1, 2, n), new(1, 2, n));
            (double[] z, int[] y) = (new double[n], new int[n]);
            ModelGenerator.DrawStandardised(truth, inBlocks, z, y);
            for (int i = 0; i < n; i++)
            {
                Assert.True(z[i] == oneByOne.NextNormal());
                double latent = (0.6 * z[i]) + (0.8 * oneByOne.NextNormal());
                Assert.Equal(1 + truth.Thresholds.Count(threshold => latent > threshold), y[i]);
            }

            Assert.True(inBlocks.NextUniform() == oneByOne.NextUniform());
        }
    }

    [Fact]
    public void Sums_within_a_range_include_its_ends()
    {
        var points = new PointSet();
        for (int n = 1; n <= 70; n++)
        {
            Poison(points);
            points.Layout([n]);
            double[] x = [.. Enumerable.Range(0, n).Select(_ => (double)_random.Next(9))];
            x.CopyTo(points.XOf(0));
            points.WeightsOf(0).Fill(0.5);
            points.Pad();
            double[] inside = [.. x.Where(own => own is >= 2 and <= 6).Select(own => own - 3)];
            Assert.Equal(
                new(0.5 * inside.Length, 0.5 * inside.Sum(), 0.5 * inside.Sum(own => own * own)),
                PointStatistics.Sum(points, new(2, 6), origin: 3)
            );
        }
    }

    [Theory]
    [InlineData(1e-60)]
    [InlineData(1e60)]
    public void A_linear_start_adds_the_drawn_points_shifts_in_any_units(double sigma)
    {
        double[] units = [1, sigma, sigma * sigma, 1, 1, 1],
            theta = [0, 0, sigma * sigma, -1, 0, 1];
        double[] counts = [.. Enumerable.Range(0, 40).Select(_ => (double)_random.Next(3))];
        double[][] shifts = [.. units.Select(unit => counts.Select(_ => 1e-3 * unit * _random.NextDouble()).ToArray())];
        double[] moved = [.. theta];
        new LinearStart(shifts).Move(moved, counts);
        for (int i = 0; i < theta.Length; i++)
        {
            double expected = shifts[i].Zip(counts, (shift, count) => shift * count).Sum();
            Assert.InRange((moved[i] - theta[i]) / expected, 1 - 1e-6, 1 + 1e-6);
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
        foreach ((int index, double value) in values.Order().Index())
        {
            Assert.Equal(value, ordered.At(index + 1));
        }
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
