using Polyserial.Kernels.Bivariate;
using Polyserial.Kernels.Reference;
using Polyserial.Kernels.Simd;

namespace Polyserial.Kernels.Tests;

/// <summary>The vector loops read through pointers, so whatever lies beyond their points is made NaN here.</summary>
public sealed class PaddingTests
{
    // Past a whole tile of the widest floats.
    private const int LongestLevel = 1100;

    [Theory]
    [InlineData(false, 1e-11)]
    [InlineData(true, 5e-5)]
    public void Levels_of_every_length_are_summed_without_their_surroundings(bool rough, double tolerance)
    {
        using IEvaluator simd = SimdEvaluator.Create();
        using var reference = new ReferenceEvaluator();
        var points = new PointSet();
        Evaluation source = CheckCases.Generate(3 * LongestLevel, 3, 0.5, 0.5, seed: 1);
        for (int length = 1; length <= LongestLevel; length++)
        {
            Poison(points, source, simd, rough);

            // The long level takes each place in turn.
            int[] counts = [1 + (length % 17), 1 + (length % 5), 1 + (length % 23)];
            counts[length % 3] = length;
            points.Layout(counts);
            for (int k = 0; k < counts.Length; k++)
            {
                source.Points.XOf(k)[..counts[k]].CopyTo(points.XOf(k));
                points.WeightsOf(k).Fill(1.0 / counts.Sum());
            }

            points.Pad();
            Evaluation actual = Ask(points, source, rough),
                expected = Ask(points, source, rough);
            simd.Evaluate([actual]);
            reference.Evaluate([expected]);
            double error = SumsDistance.Between(actual, expected);
            Assert.True(error <= tolerance, $"At length {length} the sums are off by {error}.");
        }
    }

    [Fact]
    public void Cross_products_of_every_size_ignore_the_rows_beyond_them()
    {
        const int Depth = CrossProduct.Depth;
        double[] room = new double[CrossProduct.RoomFor(strips: 2)];
        Array.Fill(room, double.NaN);
        Span<double> panel = CrossProduct.PanelIn(room).Span;
        for (int size = 1; size <= 2 * CrossProduct.Strip; size++)
        {
            // Row i is i + 1 times (1, 2, 3, …), so every sum is exact.
            for (int k = 0; k < Depth; k++)
            {
                panel[((size - 1) * Depth) + k] = size * (k + 1);
            }

            double[] matrix = new double[size * size];
            for (int first = 0; first < size; first += CrossProduct.Strip)
            {
                CrossProduct.AddStrip(panel, first, matrix, size);
            }

            const double Squares = Depth * (Depth + 1) * ((2.0 * Depth) + 1) / 6;
            double Expected(int row, int column) => column <= row ? (row + 1) * (column + 1) * Squares : 0;
            Assert.Equal(matrix.Select((_, at) => Expected(at / size, at % size)), matrix);
        }
    }

    [Fact]
    public void An_evaluator_disposed_twice_hands_its_memory_on_once()
    {
        IEvaluator first = SimdEvaluator.Create();
        first.Dispose();
        using IEvaluator second = SimdEvaluator.Create();
        first.Dispose();
        using IEvaluator third = SimdEvaluator.Create();
        Assert.Throws<ObjectDisposedException>(() => first.Evaluate([CheckCases.Case(3)]));

        // Two threads that shared a tile would spoil each other's sums.
        Evaluation expected = CheckCases.Case(21);
        second.Evaluate([expected]);
        Parallel.ForEach([second, third], evaluator =>
        {
            Evaluation own = CheckCases.Case(21);
            for (int i = 0; i < 1000; i++)
            {
                evaluator.Evaluate([own]);
                Assert.Equal(0, SumsDistance.Between(own, expected));
            }
        });
    }

    /// <summary>Leaves NaN in all of the points' memory, and in the evaluator's.</summary>
    private static void Poison(PointSet points, Evaluation source, IEvaluator evaluator, bool rough)
    {
        points.Layout([LongestLevel, 64, 64]);
        points.X.Fill(double.NaN);
        points.Weights.Fill(double.NaN);
        Evaluation request = Ask(points, source, rough);
        evaluator.Evaluate([request]);
        Assert.True(double.IsNaN(request.Objective));
    }

    private static Evaluation Ask(PointSet points, Evaluation source, bool rough)
    {
        var request = new Evaluation { Need = rough ? Need.Derivatives : Need.OuterProducts };
        request.Bind(points, source.Alpha);
        source.At.CopyTo(request.At);
        request.MayBeRough = rough;
        return request;
    }
}
