using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// Generated batches, which a device must place, draw and solve as plain loops and the reference do on the host.
/// </summary>
internal static class BatchCases
{
    /// <summary>What an error may be. A solve magnifies that of the sums.</summary>
    public const double Tolerance = 1e-9;

    private const int Levels = 4;
    private const long Seed = -0x123456789ABCDEF;
    private const long Family = 0x7EDCBA9876543210;

    /// <summary>The worst relative error over small batches of every kind.</summary>
    public static double WorstError(IDeviceQueue queue) =>
        Math.Max(OfRows(queue, 150), Math.Max(OfResamples(queue, 150, false), OfResamples(queue, 150, true)));

    /// <summary>Three data sets, of which the second lacks a level.</summary>
    public static double OfRows(IDeviceQueue queue, int rows)
    {
        var placer = new RowPlacer(queue, 3, rows, Levels);
        var random = new Random(rows);
        var sets = new List<CountedPoint>[3];
        for (int sample = 0; sample < sets.Length; sample++)
        {
            sets[sample] = [];
            for (int i = 0; i < rows; i++)
            {
                int level = random.Next(Levels) is var drawn && (sample, drawn) == (1, 1) ? 2 : drawn;
                sets[sample].Add(new(100 + (0.5 * level) + (3 * random.NextDouble()), level, 1));
                placer.X(sample)[i] = sets[sample][i].X;
                placer.Y(sample)[i] = level + 1;
            }
        }

        PlacedSamples placed = placer.Place();
        double error = 0;
        for (int sample = 0; sample < sets.Length; sample++)
        {
            // These x are nearly uniform, with a mean of 102.25 and a standard deviation of 1.
            Spread bulk = placed[sample].Bulk;
            error = Math.Abs(bulk.Location - 102.25) < 0.5 && bulk.Scale is > 0.7 and < 1.4 ? error : 1;
            sets[sample] = sets[sample].ConvertAll(row => row with { X = row.X - bulk.Location });
        }

        return Math.Max(error, Compare(queue, placed, sets));
    }

    public static double OfResamples(IDeviceQueue queue, int rows, bool isStratified)
    {
        PointSet parent = CheckCases.Generate(rows, Levels, 0.5, 0.5, seed: rows).Points;
        CountedPoint[][] levels =
        [
            .. Enumerable
                .Range(0, Levels)
                .Select(k => Array.ConvertAll(parent.XOf(k).ToArray(), x => new CountedPoint(x, k, 1))),
        ];
        int[] indexes = [0, 7, 1_000_000];
        double[] squares = Array.ConvertAll(parent.X.ToArray(), x => x * x);
        PlacedSamples placed = new ResamplePlacer(queue, parent, isStratified, [squares], Seed, Family).Place(indexes);
        CountedPoint[][] strata = isStratified ? levels : [[.. levels.SelectMany(level => level)]];
        List<CountedPoint>[] sets = Array.ConvertAll(indexes, index => Draw(strata, index));
        double error = 0;
        for (int i = 0; i < sets.Length; i++)
        {
            error = Math.Max(error, Distance(placed[i].Shifts, [sets[i].Sum(row => row.Times * row.X * row.X)]));
        }

        return Math.Max(error, Compare(queue, placed, sets));
    }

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

    /// <summary>Compares each level's summary, and then a solution by each solver in turn.</summary>
    private static double Compare(IDeviceQueue queue, PlacedSamples placed, List<CountedPoint>[] sets)
    {
        var table = new CategoryTable();
        var round = new Round(queue, int.MaxValue);
        var expected = new List<double[]>();
        double error = 0;
        for (int i = 0; i < sets.Length; i++)
        {
            CountedPoint[][] levels =
            [
                .. sets[i].GroupBy(row => row.Level).OrderBy(level => level.Key).Select(Enumerable.ToArray),
            ];
            foreach (CountedPoint[] level in levels)
            {
                double[] sums =
                [
                    .. Enumerable.Range(0, 3).Select(power => level.Sum(row => row.Times * Math.Pow(row.X, power))),
                ];
                double[] summary = [level.Length, .. sums, level.Min(row => row.X), level.Max(row => row.X)];
                error = Math.Max(error, Distance(placed[i].Level(level[0].Level)[..summary.Length], summary));
            }

            if (!(error <= Tolerance))
            {
                // Wrong counts would send the kernels beyond their buffers.
                return error;
            }

            var solver = (Solver)i;
            Evaluation request = Request(levels, solver == Solver.Robust ? 0.5 : 0);
            round.Add(placed.Settle(i, table), request.Alpha, request.At, request.Sigma, request.Need, false, solver);
            expected.Add(ExpectedSolution.Of(request, solver));
        }

        table.Upload(queue);
        ReadOnlySpan<double> answers = round.Solve();
        foreach (double[] solution in expected)
        {
            error = Math.Max(error, Distance(answers[..solution.Length], solution));
            answers = answers[solution.Length..];
        }

        return error;
    }

    private static Evaluation Request(CountedPoint[][] levels, double alpha)
    {
        var points = new PointSet();
        points.Layout(Array.ConvertAll(levels, level => level.Length));
        double rows = levels.Sum(level => level.Sum(row => row.Times));
        for (int k = 0; k < levels.Length; k++)
        {
            Array.ConvertAll(levels[k], row => row.X).CopyTo(points.XOf(k));
            Array.ConvertAll(levels[k], row => row.Times / rows).CopyTo(points.WeightsOf(k));
        }

        points.Pad();
        var request = new Evaluation { Need = Need.OuterProducts };
        request.Bind(points, alpha);
        ((double[])[0.05, 0.2, 0.4, -0.7, 0.1, 0.8])[..request.At.Length].CopyTo(request.At);
        return request;
    }

    private static double Distance(ReadOnlySpan<double> actual, double[] expected)
    {
        double worst = 0;
        for (int i = 0; i < expected.Length; i++)
        {
            worst = Math.Max(worst, Math.Abs(actual[i] - expected[i]) / (1 + Math.Abs(expected[i])));
        }

        return double.IsNaN(worst) ? double.PositiveInfinity : worst;
    }

    private readonly record struct CountedPoint(double X, int Level, double Times);
}
