namespace Polyserial.Engine.Matrix.Screening;

/// <summary>
/// The levels of a sample's rows, followed by those of rows simulated from the fitted matrix. Rows with about as many
/// values form a group, whose simulated rows lack the values that its own rows lack.
/// </summary>
internal sealed class ScoredRows
{
    /// <summary>The simulated rows of each group. A p-value of 0.001 then rests on 20 of them.</summary>
    public const int Simulated = 20_000;

    // Within a group, the numbers of values differ by less than this factor.
    private const double GroupRatio = 1.25;

    /// <param name="sample">The rows to score.</param>
    /// <param name="pairs">The model, which may have been fitted to only some of them.</param>
    /// <param name="machine">Where to work.</param>
    public ScoredRows(MatrixSample sample, PairEstimate[] pairs, MatrixMachine machine)
    {
        Sample = sample;
        Pairs = pairs;

        // The joint model needs every entry, and a matrix that a normal distribution can have.
        double Entry(int i) => pairs[i].Rho ?? Math.Clamp(pairs[i].Guess, -0.99, 0.99);
        double[] matrix = PairOrder.Square(sample.Columns, Entry);
        Matrix = new Definiteness(matrix, sample.Columns, machine.Cancellation).Repaired ?? matrix;
        Noise = sample.Columns * (pairs.Average(VarianceOf) ?? 0);
        Margins = [.. Enumerable.Range(0, sample.Columns).Select(MarginOf)];
        Columns = [.. Enumerable.Range(0, sample.Columns).Where(column => Margins[column] is not null)];
        int[] values = new int[sample.Rows];
        foreach (int column in Columns)
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < values.Length; row++)
            {
                values[row] += sample.HasValue(column, row) && sample.Weights[row] > 0 ? 1 : 0;
            }
        }

        double most = values.DefaultIfEmpty().Max();
        Groups =
        [
            .. Enumerable
                .Range(0, sample.Rows)
                .Where(row => values[row] >= 2)
                .GroupBy(row => (int)Math.Log(most / values[row], GroupRatio), (_, rows) => rows.ToArray()),
        ];
        Values =
        [
            .. values,
            .. from own in Groups from index in Enumerable.Range(0, Simulated) select values[Original(own, index)],
        ];
        Levels = Array.ConvertAll(Margins, margin => new byte[margin is null ? 0 : Count]);
        machine.ForEach(Columns.Length, i => AddOwnRows(Columns[i]));

        // The inverse magnifies the entries' noise, so they are shrunk toward 0 as that grows.
        double[][] regressions = Regress(shrinkage: Math.Clamp(8 * Noise / (1 + (8 * Noise)), 0.01, 0.55));
        Regressions = Array.ConvertAll(regressions, own => Array.ConvertAll(own, value => (float)value));

        // Rows of one answer would pass for very narrow or very wide spreads, and so excuse themselves.
        var repeats = new RepeatedAnswers(this, sample.Rows, machine.Cancellation);
        bool IsVaried(int row) => repeats.OneAnswerOf(row) == 0 || repeats.IsFloor(repeats.OneAnswerOf(row));
        int[] judged = [.. Groups.SelectMany(own => own)];
        RowsOfEnds = RandomEnds.In(this, judged);
        Spread = ResponseSpread.Of(this, [.. judged.Where(IsVaried).Except(RowsOfEnds)], machine.Cancellation);
        AddSimulatedRows(machine);
    }

    public MatrixSample Sample { get; }

    public PairEstimate[] Pairs { get; }

    /// <summary>The correlations that the rows were simulated from, row by row.</summary>
    public double[] Matrix { get; }

    /// <summary>The columns times an entry's mean variance: the squared error of a typical eigenvalue.</summary>
    public double Noise { get; }

    /// <summary>Null for a covariate or a column without any estimate, which take no part.</summary>
    public LatentMargin?[] Margins { get; }

    /// <summary>The columns that take part.</summary>
    public int[] Columns { get; }

    /// <summary>The sample's rows in each group. A row with fewer than two values is in none.</summary>
    public int[][] Groups { get; }

    /// <summary>Each row's number of values.</summary>
    public int[] Values { get; }

    /// <summary>Each column's level in each row. A missing value has the level after the last.</summary>
    public byte[][] Levels { get; }

    /// <summary>For each column that takes part, its slopes on the earlier ones, and its residual variance.</summary>
    public float[][] Regressions { get; }

    public ResponseSpread Spread { get; }

    /// <inheritdoc cref="RandomEnds"/>
    public int[] RowsOfEnds { get; }

    public int Count => Values.Length;

    /// <summary>The observations that a row of the sample stands for.</summary>
    public double CountOf(int row) => Sample.Weights.CountOf(Sample.Weights[row]);

    public Range SimulatedOf(int group) =>
        (Sample.Rows + (group * Simulated))..(Sample.Rows + ((group + 1) * Simulated));

    /// <summary>An entry that could only be guessed counts as one with a useless standard error.</summary>
    private static double? VarianceOf(PairEstimate pair) =>
        pair.StandardError is { } error ? Math.Min(error * error, 0.25)
        : pair.Rho is not null ? 1.0 / pair.N
        : pair.Guess != 0 ? 0.25
        : null;

    /// <summary>The sample's row whose missing values a simulated one shares.</summary>
    private static int Original(int[] group, int index) => group[(int)((long)index * group.Length / Simulated)];

    private LatentMargin? MarginOf(int column)
    {
        PairEstimate[] own =
        [
            .. from other in Enumerable.Range(0, Sample.Columns)
            where other != column
            let pair = Pairs[PairOrder.IndexOf(column, other, Sample.Columns)]
            where pair.Rho is not null
            select pair,
        ];
        return own.Length == 0 || Sample.Data.Columns[column].IsCovariate ? null : new(Sample, column, own);
    }

    private void AddOwnRows(int column)
    {
        LatentMargin margin = Margins[column]!;
        ReadOnlySpan<double> values = Sample.Continuous[column].Span;
        Sample.Ordinal[column]?.Ranks.CopyTo(Levels[column], 0);
        for (int row = 0; row < values.Length; row++)
        {
            Levels[column][row] = double.IsNaN(values[row])
                ? (byte)margin.Levels
                : LatentMargin.GridLevelOf(margin.Standardise(values[row]));
        }
    }

    /// <summary>Each column's regression on those before it, after the entries are shrunk by this share.</summary>
    private double[][] Regress(double shrinkage)
    {
        double[] shrunk =
        [
            .. from first in Columns
            from second in Columns
            select first == second ? 1 : (1 - shrinkage) * Matrix[(first * Sample.Columns) + second],
        ];
        var factor = new Cholesky();
        factor.Factor(shrunk, Columns.Length, Columns.Length);
        return [.. Enumerable.Range(0, Columns.Length).Select(factor.Regression)];
    }

    private void AddSimulatedRows(MatrixMachine machine)
    {
        const int Block = 400;
        double[][] regressions = Regress(shrinkage: 0);
        machine.ForEach(Simulated / Block, block =>
        {
            // The seed is fixed, so that the same data always loses the same rows.
            var random = new RandomSource(0, 0, block);
            double[] latent = new double[Columns.Length * Block];
            foreach ((int place, double[] regression) in regressions.Index())
            {
                Span<double> own = latent.AsSpan(place * Block, Block);
                double deviation = Math.Sqrt(regression[place]);
                foreach (ref double value in own)
                {
                    value = deviation * random.NextNormal();
                }

                for (int earlier = 0; earlier < place; earlier++)
                {
                    LongSpans.AddScaled(own, regression[earlier], latent.AsSpan(earlier * Block));
                }
            }

            double[] spreads = [.. Enumerable.Range(0, Block).Select(_ => Spread.Draw(random))];
            int[][] originals = Array.ConvertAll(Groups, group =>
                Enumerable.Range(block * Block, Block).Select(index => Original(group, index)).ToArray()
            );
            foreach ((int place, int column) in Columns.Index())
            {
                byte[] drawn = Cut(column, latent.AsSpan(place * Block, Block), spreads);
                AddSimulated(column, block * Block, drawn, originals);
            }
        });
    }

    private byte[] Cut(int column, ReadOnlySpan<double> latent, double[] spreads)
    {
        byte[] levels = new byte[latent.Length];
        if (Margins[column]!.IsGrid)
        {
            for (int i = 0; i < levels.Length; i++)
            {
                levels[i] = LatentMargin.GridLevelOf(latent[i]);
            }

            return levels;
        }

        foreach (double cut in Spread.Cuts[column])
        {
            for (int i = 0; i < levels.Length; i++)
            {
                levels[i] += (byte)(spreads[i] * latent[i] > cut ? 1 : 0);
            }
        }

        return levels;
    }

    private void AddSimulated(int column, int first, byte[] drawn, int[][] originals)
    {
        byte[] levels = Levels[column];
        byte missing = (byte)Margins[column]!.Levels;
        foreach ((int group, int[] own) in originals.Index())
        {
            Span<byte> simulated = levels.AsSpan(SimulatedOf(group)).Slice(first, own.Length);
            for (int i = 0; i < own.Length; i++)
            {
                simulated[i] = levels[own[i]] == missing ? missing : drawn[i];
            }
        }
    }
}
