using Polyserial.Engine.Model;

namespace Polyserial.Engine.Simulation.Generation;

/// <summary>What a continuous column is made into, after its mean and variance are set.</summary>
internal enum MarginShape
{
    Normal,
    Lognormal,
}

/// <summary>
/// How a version 2 design draws any number of columns: latent variables, then margins and cuts, then contamination,
/// then missing values. Each of these has a stream of its own, so a change to one leaves the others' draws alone.
/// </summary>
/// <param name="Latent">The variables behind the columns.</param>
/// <param name="Thresholds">Where each column is cut; null for a continuous one.</param>
internal sealed record TableModel(LatentVariables Latent, double[]?[] Thresholds)
{
    private const int MostAttempts = 1000;

    /// <summary>For a pair, what is drawn in place of <see cref="Latent"/>.</summary>
    public Lazy<Copula?>? Copula { get; init; }

    public double Mu { get; init; }

    public double Sigma { get; init; } = 1;

    public MarginShape Margin { get; init; }

    /// <summary>Whether clean rows in which some level does not occur are drawn again.</summary>
    public bool RedrawsEmptyLevels { get; init; }

    public Contaminant? Contaminant { get; init; }

    /// <summary>The share of values that is missing completely at random.</summary>
    public double Missing { get; init; }

    /// <summary>Fills the table, whose first rows are the contaminated ones.</summary>
    public void Draw(long seed, long family, int repetition, DrawnTable table)
    {
        DrawClean(RandomSource.Borrow(seed, family, repetition), table);
        if (table.ContaminatedRows > 0)
        {
            Contaminate(RandomSource.Borrow(seed, family + 1, repetition), table);
        }

        for (int column = 0; column < Thresholds.Length; column++)
        {
            if (Thresholds[column] is null)
            {
                ToMargin(table.Values[column]);
            }
        }

        if (Missing > 0)
        {
            DropValues(RandomSource.Borrow(seed, family + 2, repetition), table);
        }
    }

    /// <summary>The stream of whatever resamples a repetition's data.</summary>
    public static RandomSource ResamplingStream(long seed, long family, int repetition) =>
        new(seed, family + 3, repetition);

    private void DrawClean(RandomSource random, DrawnTable table)
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            if (Copula?.Value is { } copula)
            {
                for (int row = 0; row < table.Rows; row++)
                {
                    (table.Values[0][row], table.Values[1][row]) = copula.Draw(random);
                }
            }
            else
            {
                Latent.Draw(random, table.Values);
            }

            Cut(table, table.Rows);
            if (!RedrawsEmptyLevels || HasAllLevels(table))
            {
                return;
            }
        }

        throw new SimulationException(
            $"{MostAttempts} samples of {table.Rows} rows each lacked a level, so 'redraw_empty_levels' cannot be met. "
                + "Raise 'n', move the outer 'thresholds' inwards, or remove that key."
        );
    }

    private void Cut(DrawnTable table, int rows)
    {
        for (int column = 0; column < Thresholds.Length; column++)
        {
            if (Thresholds[column] is { } cuts)
            {
                ModelGenerator.WriteLevels(table.Values[column], cuts, table.Levels[column].AsSpan(0, rows));
            }
        }
    }

    private bool HasAllLevels(DrawnTable table)
    {
        for (int column = 0; column < Thresholds.Length; column++)
        {
            for (int level = 1; level <= Thresholds[column]?.Length + 1; level++)
            {
                if (!table.Levels[column].AsSpan().Contains(level))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private void Contaminate(RandomSource random, DrawnTable table)
    {
        int rows = table.ContaminatedRows;
        if (Contaminant is LatentContaminant shift)
        {
            double rho = Latent.Correlation(0, 1);
            shift.Draw(rho, random, table.Values[0].AsSpan(0, rows), table.Values[1].AsSpan(0, rows));
            Cut(table, rows);
        }
        else if (Contaminant is Careless careless)
        {
            careless.Replace(ItemsOf(table), rows, random);
        }
    }

    private (int[] Answers, int Levels)[] ItemsOf(DrawnTable table) =>
    [
        .. from column in Enumerable.Range(0, Thresholds.Length)
        where Thresholds[column] is not null
        select (table.Levels[column]!, Thresholds[column]!.Length + 1),
    ];

    private void ToMargin(Span<double> values)
    {
        // Beyond this a square would overflow.
        const double LargestExponent = 300;
        ModelGenerator.Unstandardise(Mu, Sigma, values);
        if (Margin == MarginShape.Lognormal)
        {
            foreach (ref double value in values)
            {
                value = Math.Exp(Math.Clamp(value, -LargestExponent, LargestExponent));
            }
        }
    }

    private void DropValues(RandomSource random, DrawnTable table)
    {
        for (int column = 0; column < Thresholds.Length; column++)
        {
            for (int row = 0; row < table.Rows; row++)
            {
                if (random.NextUniform() < Missing)
                {
                    table.Values[column][row] = double.NaN;
                    table.Levels[column]?[row] = DrawnTable.MissingLevel;
                }
            }
        }
    }
}
