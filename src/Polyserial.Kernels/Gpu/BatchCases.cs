using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// Generated batches, which a device must sort, draw and fit. The host makes the same samples with plain loops, and
/// has the reference judge each solution.
/// </summary>
internal static class BatchCases
{
    /// <summary>What an error may be. A solve magnifies that of the sums.</summary>
    public const double Tolerance = 1e-9;

    private const int Levels = 4;
    private const long Seed = -0x123456789ABCDEF;
    private const long Family = 0x7EDCBA9876543210;

    private static readonly Solver[] Solvers = Enum.GetValues<Solver>();

    /// <summary>
    /// The worst relative error over small batches of every kind. At 600 rows two threads draw one resample.
    /// </summary>
    public static double WorstError(IDeviceQueue queue) =>
        Math.Max(
            Math.Max(OfRows(queue, 150), OfModel(queue, 150)),
            Math.Max(OfResamples(queue, 600, false), OfResamples(queue, 150, true))
        );

    /// <summary>
    /// Three data sets of different sizes, of which the second lacks a level. Each has its own solver.
    /// </summary>
    public static double OfRows(IDeviceQueue queue, int rows, int mostThreads = 1 << 20)
    {
        var searches = new RowSearches(new(queue, mostThreads, MayEndRough: false));
        searches.Begin(Solvers.Length * rows, out Span<double> x, out Span<int> y);
        var random = new Random(rows);
        List<CountedPoint>[] sets = Array.ConvertAll(Solvers, _ => new List<CountedPoint>());
        for (int sample = 0, at = 0; sample < sets.Length; sample++)
        {
            for (int i = sample; i < rows; i++, at++)
            {
                int level = random.Next(Levels) is var drawn && (sample, drawn) == (1, 1) ? 2 : drawn;
                (x[at], y[at]) = (100 + (0.5 * level) + (3 * random.NextDouble()), level - sample);
                sets[sample].Add(new(x[at], level, 1));
            }

            searches.AddSample(rows - sample, lowest: -sample, Levels);
            searches.Add(AlphaOf(Solvers[sample]), Solvers[sample], (RowStart)(sample % 2));
        }

        return Compare(searches, sets, Solvers);
    }

    /// <summary>Rows that the device draws, a tenth of them from a shifted t.</summary>
    public static double OfModel(IDeviceQueue queue, int rows)
    {
        const int Stream = 1_000_000;
        var model = new RowModel(Seed, Family, [0.6, 5, 4, -0.7, 0.1, 0.8], new(rows / 10, 1, -1, 0.25, 4, Df: 6));
        var searches = new RowSearches(new(queue, 1 << 20, MayEndRough: false));
        searches.Begin([model]);
        searches.AddSample(rows, model, Stream);
        searches.Add(AlphaOf(Solver.Robust), Solver.Robust, RowStart.ShortestHalf);

        var words = new PhiloxWords(Seed, Family, Stream);
        double Normal() => Variates<HostNumbers, PhiloxWords>.Normal(ref words, new(ZigguratLayers.Edges));
        CountedPoint Row(double z, double latent) => new(5 + (2 * z), model.Theta[3..].Count(cut => latent > cut), 1);
        List<CountedPoint> drawn = [];
        for (int i = 0; i < rows; i++)
        {
            double z = Normal();
            drawn.Add(Row(z, (0.6 * z) + (0.8 * Normal())));
        }

        for (int i = 0; i < model.Shift.Rows; i++)
        {
            double gamma = Variates<HostNumbers, PhiloxWords>.Gamma(ref words, new(ZigguratLayers.Edges), shape: 3),
                scale = Math.Sqrt(3 / gamma);
            drawn[i] = Row(1 + (0.5 * scale * Normal()), -1 + (2 * scale * Normal()));
        }

        return Compare(searches, [drawn], [Solver.Robust]);
    }

    public static double OfResamples(IDeviceQueue queue, int rows, bool isStratified)
    {
        PointSet points = CheckCases.Generate(rows, Levels, 0.5, 0.5, seed: rows).Points;
        CountedPoint[][] levels =
        [
            .. Enumerable
                .Range(0, Levels)
                .Select(k => Array.ConvertAll(points.XOf(k).ToArray(), x => new CountedPoint(x, k, 1))),
        ];
        double[] theta = [0.4, 0, 1, -0.7, 0.1, 0.8],
            shift = Array.ConvertAll(points.X.ToArray(), x => 0.1 * x / rows);
        ParentFit fit = new(AlphaOf(Solver.Robust), Solver.Robust, theta, [.. theta.Select(_ => shift)]);
        var parent = new Parent(points, new(0, 1), [fit], isStratified, Seed, Family);
        var searches = new ResampleSearches(new(queue, 1 << 20, MayEndRough: false), parent);
        int[] indexes = [0, 7, 1_000_000];
        searches.Begin();
        Array.ForEach(indexes, searches.Add);
        CountedPoint[][] strata = isStratified ? levels : [[.. levels.SelectMany(level => level)]];
        return Compare(searches, Array.ConvertAll(indexes, index => Draw(strata, index)), [fit.Solver]);
    }

    private static double AlphaOf(Solver solver) => solver == Solver.Robust ? 0.5 : 0;

    private static List<CountedPoint> Draw(CountedPoint[][] strata, int index)
    {
        var drawn = new List<CountedPoint>();
        int firstCounter = 0;
        foreach (CountedPoint[] stratum in strata)
        {
            int position = 0;
            for (int end = drawn.Count + stratum.Length; drawn.Count < end; position++)
            {
                uint counter = (uint)(firstCounter + PhiloxBlock.CounterAt(position));
                PhiloxBlock block = unchecked(
                    new PhiloxBlock(counter, (uint)index, (uint)Family, (uint)(Family >> 32)).Encrypted(
                        (uint)Seed,
                        (uint)(Seed >> 32)
                    )
                );
                int row = PhiloxBlock.IndexFrom(block.Part(PhiloxBlock.PartAt(position)), stratum.Length);
                drawn.AddRange(row < 0 ? [] : [stratum[row]]);
            }

            firstCounter += PhiloxBlock.CountersFor(position);
        }

        return [.. drawn.CountBy(row => row).Select(row => row.Key with { Times = row.Value })];
    }

    private static double Compare(SearchBatch searches, List<CountedPoint>[] sets, Solver[] solvers)
    {
        Solutions solutions = searches.Run(CancellationToken.None);
        double error = 0;
        for (int i = 0; i < sets.Length; i++)
        {
            Solution solution = solutions[i];
            IGrouping<int, CountedPoint>[] levels = [.. sets[i].GroupBy(row => row.Level).OrderBy(level => level.Key)];
            if (!solution.HasConverged || solution.Levels != levels.Sum(level => 1 << level.Key))
            {
                return double.PositiveInfinity;
            }

            Solver solver = solvers[i % solvers.Length];
            var request = new Evaluation { Need = Need.OuterProducts };
            request.Bind(PointsOf(levels, solution.Center), AlphaOf(solver));
            error = Math.Max(error, SolutionCheck.ErrorOf(solution, request, solver));
        }

        return error;
    }

    private static PointSet PointsOf(IGrouping<int, CountedPoint>[] levels, double center)
    {
        var points = new PointSet();
        points.Layout(Array.ConvertAll(levels, level => level.Count()));
        double rows = levels.Sum(level => level.Sum(row => row.Times));
        for (int k = 0; k < levels.Length; k++)
        {
            levels[k].Select(row => row.X - center).ToArray().CopyTo(points.XOf(k));
            levels[k].Select(row => row.Times / rows).ToArray().CopyTo(points.WeightsOf(k));
        }

        points.Pad();
        return points;
    }

    private readonly record struct CountedPoint(double X, int Level, double Times);
}
