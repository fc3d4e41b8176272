namespace Polyserial.Engine.Matrix;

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

    public int Count => Values.Length;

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
                : margin.LevelOf(margin.Standardise(values[row]));
        }
    }

    private void AddSimulatedRows(MatrixMachine machine)
    {
        const int Block = 500;
        var factor = new Cholesky();
        factor.Factor(Matrix, Sample.Columns, Sample.Columns);
        machine.ForEach(Simulated / Block, block =>
        {
            // The seed is fixed, so that the same data always loses the same rows.
            var random = new RandomSource(0, 0, block);
            double[] latent = new double[Sample.Columns];
            for (int index = block * Block; index < (block + 1) * Block; index++)
            {
                foreach (ref double value in latent.AsSpan())
                {
                    value = random.NextNormal();
                }

                factor.Colour(latent);
                AddSimulatedRow(index, latent);
            }
        });
    }

    private void AddSimulatedRow(int index, double[] latent)
    {
        foreach (int column in Columns)
        {
            LatentMargin margin = Margins[column]!;
            byte[] levels = Levels[column];
            byte level = margin.LevelOf(latent[column]);
            for (int group = 0; group < Groups.Length; group++)
            {
                bool isKnown = levels[Original(Groups[group], index)] < margin.Levels;
                levels[SimulatedOf(group).Start.Value + index] = isKnown ? level : (byte)margin.Levels;
            }
        }
    }
}
