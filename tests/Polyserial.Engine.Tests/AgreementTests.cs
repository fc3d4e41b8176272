namespace Polyserial.Engine.Tests;

/// <summary>A pair is a two-column matrix: every way to fit it gives the same figures.</summary>
public sealed class AgreementTests
{
    private const int Resamples = 60;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 36)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_fit_a_bootstrap_and_a_matrix_agree(int seed)
    {
        var pair = new AnyPair(seed);
        var data = new DataSet(pair.X, pair.Y)
        {
            MissingLevel = AnyPair.Missing,
            Frequencies = pair.Frequencies,
            SamplingWeights = pair.SamplingWeights,
            Clusters = pair.Clusters,
        }.Transformed(pair.Transform);
        var options = new FitOptions { Interval = pair.Interval, Confidence = pair.Confidence, Diagnose = true };
        var resampling = new BootstrapOptions
        {
            Fit = options,
            Resamples = Resamples,
            Seed = seed,
            Method = pair.Clusters is null ? ResamplingMethod.Cases : ResamplingMethod.Cluster,
        };

        FitResult alone = PolyserialCorrelation.Fit(data, pair.Estimator, options);
        BootstrapResult resampled = Bootstrap.Run(data, [pair.Estimator, Estimator.MaximumLikelihood], resampling)[0];
        MatrixColumn[] columns = [MatrixColumn.Continuous("x", pair.X), Ordinal(pair.Y)];
        MatrixOptions ofMatrix = pair.Options with { Resamples = Resamples, Seed = seed, MinusMl = pair.IsRobust };
        MatrixData table = pair.Table(seed % 2 == 0 ? columns : columns.Reverse());
        PairFit entry = MixedCorrelation.Fit(table, ofMatrix).Pairs[0];

        foreach (FitResult fit in new[] { alone, resampled.Fit })
        {
            Assert.Equal((fit.Status, fit.N), (entry.Status, entry.N));
            AssertClose(Figures(fit.Estimate.Rho, fit.StandardErrors.Rho, fit.Inference), Figures(entry), 1e-9);
        }

        if (pair.IsRobust)
        {
            AssertClose(Figures(resampled.Fit.MinusMl), Figures(entry.MinusMl), 1e-7);
        }

        AssertClose(Figures(resampled.Rho), Figures(entry.Bootstrap), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_polychoric_fit_and_a_matrix_agree(int seed)
    {
        var pair = new AnyPair(seed);
        int[] cut = [.. pair.X.Select(x => double.IsNaN(x) ? AnyPair.Missing : Math.Clamp((int)(x + 9), 7, 10))];
        MatrixData table = pair.Table([Ordinal(cut), Ordinal(pair.Y)]);
        PolychoricFit fit = PolychoricCorrelation.Fit(
            table,
            new() { Estimator = pair.Estimator, Interval = pair.Interval, Confidence = pair.Confidence }
        );
        PairFit entry = MixedCorrelation.Fit(table, pair.Options with { Transform = default }).Pairs[0];

        Assert.Equal((fit.Status, fit.N), (entry.Status, entry.N));
        AssertClose(Figures(fit.Rho, fit.StandardError, fit.Inference), Figures(entry), 1e-9);
        Assert.Equal(fit.StandardError.Value, Math.Sqrt(fit.Covariance.Span[0]), 1e-9);
        Assert.Equal(fit.Warnings.Select(own => own.Code), entry.Warnings.Select(own => own.Code));
    }

    [Fact]
    public void A_batch_gives_each_matrix_what_it_gets_alone()
    {
        AnyPair[] pairs = [.. Enumerable.Range(0, 12).Select(seed => new AnyPair(seed))];
        MatrixColumn[] ColumnsOf(AnyPair pair) =>
            [
                MatrixColumn.Continuous("x", pair.X),
                MatrixColumn.Continuous("w", pair.X.Select((x, row) => x + Math.Sin(row)).ToArray()),
                Ordinal(pair.Y),
                Ordinal([.. pair.X.Select((x, row) => x + Math.Cos(row) > 0 ? 1 : 0)]),
            ];
        MatrixData[] tables = [.. pairs.Select(pair => pair.Table(ColumnsOf(pair)))];
        MatrixData infinite = new(MatrixColumn.Continuous("x", new[] { 1, 1 / 0.0 }), Ordinal([1, 2]));
        var options = new MatrixOptions { Resamples = 3, Seed = 1, Execution = new() { Threads = 2 } };

        CorrelationMatrix[] batch = [.. MixedCorrelation.FitMany([infinite, .. tables, .. tables], options)];

        Assert.Equal(FitStatus.InvalidData, batch[0].Pairs[0].Status);
        Assert.Contains("'x' is infinite in row 2", Assert.Single(batch[0].Warnings).Message);
        CorrelationMatrix[] alone = [.. tables.Select(table => MixedCorrelation.Fit(table, options))];
        Assert.Equal([.. alone.Select(Everything), .. alone.Select(Everything)], batch[1..].Select(Everything));

        static string Everything(CorrelationMatrix matrix) =>
            string.Join(' ', matrix.Pairs.SelectMany(pair => Figures(pair).Concat(pair.Bootstrap.Draws.ToArray())))
            + string.Concat(matrix.Warnings);
    }

    [Fact]
    public void A_rare_level_gives_one_p_value_for_the_difference_from_ml()
    {
        DataSet data = Data.Load("rare-level.csv", "Estimates");
        var table = new MatrixData(MatrixColumn.Continuous("x", data.X), MatrixColumn.Ordinal("y", data.Y));
        Estimator[] both = [Estimator.Robust(0.5), Estimator.MaximumLikelihood];
        FitResult fit = PolyserialCorrelation.FitMany([data], both, new() { Diagnose = true }).Single()[0];
        PairFit entry = MixedCorrelation.Fit(table, new() { MinusMl = true }).Pairs[0];
        AssertClose([0.265, 0.265], [fit.MinusMl.PValue.Value, entry.MinusMl.PValue.Value], 1e-3);
    }

    private static MatrixColumn Ordinal(int[] codes) => MatrixColumn.Ordinal("item", codes, AnyPair.Missing);

    private static double[] Figures(PairFit pair) => Figures(pair.Rho, pair.StandardError, pair.Inference);

    private static double[] Figures(double? rho, double? error, RhoInference? inference) =>
        [rho.Value, error.Value, .. Ends(inference.Value.Interval), inference.Value.PValue];

    private static double[] Figures(MlDifference gap) => [gap.Estimate, gap.StandardError.Value, gap.PValue.Value];

    private static double[] Figures(BootstrapStatistic own) =>
        [
            .. own.Draws.ToArray().Select(draw => double.IsNaN(draw) ? 9 : draw),
            own.Acceleration.Value,
            own.StandardError ?? 9,
            .. Ends(own.Percentile),
            .. Ends(own.Basic),
            .. Ends(own.Bca),
        ];

    private static double[] Ends(Interval? interval) => interval is { } ends ? [ends.Lower, ends.Upper] : [];

    /// <summary>Any 18 seeds in a row give each estimator each kind of weight, with and without clusters.</summary>
    private sealed class AnyPair
    {
        public const int Missing = -1;

        public AnyPair(int seed)
        {
            var random = new RandomSource(seed, 0, 0);
            int rows = 150 + random.NextIndex(150);
            double rho = (0.1 * random.NextIndex(13)) - 0.6;
            double[][] shapes = [[0], [-1, 0, 1], [1.1], [0.9, 1.4], [-1.2, -0.4, 0.4, 1.2]];
            double[] cuts = shapes[random.NextIndex(shapes.Length)];
            bool hasGaps = random.NextIndex(2) == 0;
            bool IsGap() => hasGaps && random.NextIndex(20) == 0;
            T[] Each<T>(Func<int, T> draw) => [.. Enumerable.Range(0, rows).Select(draw)];

            double[] z = Each(_ => random.NextNormal());
            double[] latent = Each(row => (rho * z[row]) + (Math.Sqrt(1 - (rho * rho)) * random.NextNormal()));
            X = Each(row => IsGap() ? double.NaN : z[row]);
            Y = Each(row => IsGap() ? Missing : 2 * cuts.Count(cut => cut < latent[row]));
            Estimator robust = Estimator.Robust(0.2 + (0.1 * random.NextIndex(4)));
            Estimator = new[] { robust, Estimator.MaximumLikelihood, Estimator.TwoStep }[seed % 3];
            Frequencies = seed / 3 % 3 == 1 ? Each(_ => (double)random.NextIndex(4)) : null;
            SamplingWeights = seed / 3 % 3 == 2 ? Each(_ => 250.0 * random.NextIndex(5)) : null;
            int clusters = 15 + random.NextIndex(50);
            Clusters = seed / 9 % 2 == 1 ? Each(_ => 7 - (3 * random.NextIndex(clusters))) : null;
            Interval = random.NextIndex(4) == 0 ? IntervalMethod.Wald : IntervalMethod.Fisher;
            Transform = random.NextIndex(3) == 0 ? Transform.NormalScores : Transform.None;
            Confidence = 0.7 + (0.05 * random.NextIndex(5));
        }

        public double[] X { get; }

        public int[] Y { get; }

        public Estimator Estimator { get; }

        public double[] Frequencies { get; }

        public double[] SamplingWeights { get; }

        public int[] Clusters { get; }

        public IntervalMethod Interval { get; }

        public double Confidence { get; }

        public Transform Transform { get; }

        public bool IsRobust => Estimator.Kind == EstimatorKind.Robust;

        public MatrixOptions Options =>
            new() { Estimator = Estimator, Interval = Interval, Confidence = Confidence, Transform = Transform };

        public MatrixData Table(IEnumerable<MatrixColumn> columns) =>
            new(columns) { Frequencies = Frequencies, SamplingWeights = SamplingWeights, Clusters = Clusters };
    }
}
