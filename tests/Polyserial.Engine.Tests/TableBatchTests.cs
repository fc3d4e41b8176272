using Polyserial.Bench;
using Polyserial.Engine.Polychoric;

namespace Polyserial.Engine.Tests;

/// <summary>Many tables at once, a table in each lane.</summary>
public sealed class TableBatchTests
{
    private static readonly double[] Five = [-1.5, -0.5, 0.5, 1.5];

    // Shapes, rules of the quadrature and numbers of steps differ from one table to the next.
    private static readonly TableTask[] Mixed =
    [
        .. from seed in Enumerable.Range(0, 4)
        from design in (TableDesign[])
        [
            new(Five, 0.1, 300),
            new(Five, -0.85, 2000),
            new(Five, 0.6, 150),
            new([0.3], 0.4, 100),
            new(Five, 0.97, 1000),
            new(Five, 0.5, 200, InCorner: 0.3),
            new(Questionnaire.Skewed, -0.4, 150),
            new(Five, 0.4, 3),
        ]
        select new TableTask(design.Draw(seed)),
    ];

    public static TheoryData<EstimatorKind, double?> Estimators =>
        new()
        {
            { EstimatorKind.Robust, null },
            { EstimatorKind.Robust, 0.6 },
            { EstimatorKind.MaximumLikelihood, null },
            { EstimatorKind.TwoStep, null },
        };

    [Theory]
    [MemberData(nameof(Estimators))]
    public void No_bit_of_a_fit_depends_on_its_neighbours(EstimatorKind kind, double? c)
    {
        static double?[] Numbers(TableFit fit) =>
            [(int)fit.Status, fit.MlRho, fit.StandardError, fit.Loss, .. fit.At.Span, .. fit.Influence];

        TableFitter fitter = FitterOf(kind, c, isReference: false);
        TableFit[] parents = fitter.Fit(Mixed, default);
        TableTask Resample(int i) => new(Mixed[(i + 8) % Mixed.Length].Table, parents[i]);
        TableTask[] tasks = [.. Mixed.SelectMany((task, i) => new[] { task, Resample(i) })];
        TableFit[] together = fitter.Fit(tasks, default);
        TableFit[] backward = fitter.Fit([.. tasks.Reverse()], default);
        for (int i = 0; i < tasks.Length; i++)
        {
            Assert.Equal(Numbers(fitter.Fit([tasks[i]], default)[0]), Numbers(together[i]));
            Assert.Equal(Numbers(backward[^(i + 1)]), Numbers(together[i]));
        }
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void Lanes_take_the_ordinary_tables_and_agree_with_the_reference(EstimatorKind kind, double? c)
    {
        TableFit[] ours = FitterOf(kind, c, isReference: false).Fit(Mixed.AsSpan(0, 8), default);
        TableFit[] plain = FitterOf(kind, c, isReference: true).Fit(Mixed.AsSpan(0, 8), default);
        Assert.Equal([true, true, true, true, false], ours[..5].Select(fit => fit.IsFound));
        Assert.Equal(plain.Select(fit => fit.Status), ours.Select(fit => fit.Status));
        AssertEach(plain.Zip(ours).SkipLast(1), both =>
        {
            AssertClose(both.First.At.ToArray().Select(Math.Atan), both.Second.At.ToArray().Select(Math.Atan), 1e-8);
            AssertClose(both.First.Loss, both.Second.Loss, 1e-9);
            AssertClose(both.First.MlRho.Value, both.Second.MlRho.Value, 2e-3);
            AssertClose(1, both.Second.StandardError.Value / both.First.StandardError.Value, 1e-4);
            AssertClose(both.First.Influence.ToArray(), both.Second.Influence.ToArray(), 1e-3);
        });
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(64, 0, 0)]
    [InlineData(257, 0.2, 0)]
    [InlineData(300, 0, 0.2)]
    [InlineData(1000, 0.1, 0.3)]
    public void Bits_count_the_rows_and_their_copies_as_a_tally_does(int rows, double missing, double otherMissing)
    {
        var random = new Random(rows);
        OrdinalCodes Column(int levels, double share) =>
            OrdinalCodes.Of(
                "y",
                [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble() < share ? -1 : random.Next(levels))],
                missing: -1
            );
        OrdinalCodes first = Column(4, missing);
        OrdinalCodes second = Column(7, otherMissing);
        var copies = new RowCopies();
        double[] Drawn() => [.. Enumerable.Range(0, rows).Select(row => row == 5 ? 9.0 : random.Next(3))];
        foreach (double[] frequencies in (double[][])[[], Drawn(), Drawn()])
        {
            CrossTable byBits = copies.Count(first, second, new(frequencies, AreSampling: false));
            double[] each = frequencies.Length > 0 ? frequencies : [.. Enumerable.Repeat(1.0, rows)];
            var byTally = CrossTable.Count(first, second, new(each, AreSampling: false));
            Assert.Equal(byTally.Weights.ToArray(), byBits.Weights.ToArray());
            Assert.Equal((byTally.N, byTally.Rows, byTally.Columns), (byBits.N, byBits.Rows, byBits.Columns));
        }
    }

    private static TableFitter FitterOf(EstimatorKind kind, double? c, bool isReference) =>
        new(new() { Estimator = Estimator.Of(kind, c: c) }, isReference);
}
