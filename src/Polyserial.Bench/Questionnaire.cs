using System.Globalization;
using Polyserial.Engine;
using Polyserial.Engine.Numerics;

namespace Polyserial.Bench;

/// <summary>How a careless row answers.</summary>
internal enum Habit
{
    AtRandom,
    OneAnswer,

    /// <summary>One answer in five is off by a level.</summary>
    NearlyOneAnswer,
    OneAnswerFromHalfWay,
}

/// <summary>
/// Generated answers from a factor model. Column j loads on factor j mod <see cref="Factors"/>, and is cut at its
/// thresholds, or is continuous where it has none.
/// </summary>
internal sealed record Questionnaire(double[] Loadings, double[]?[] Thresholds)
{
    private const double BetweenFactors = 0.3;

    public int Factors { get; init; } = 1;

    /// <summary>The share of values that are missing at random.</summary>
    public double Missing { get; init; }

    /// <summary>The share of rows, from the first on, that answer by <see cref="Habit"/>.</summary>
    public double Careless { get; init; }

    public Habit Habit { get; init; }

    /// <summary>The factor of the columns' correlations, for a model whose loadings are all 0.</summary>
    public Cholesky? Correlations { get; init; }

    /// <summary>Four levels with 88%, 8%, 3% and 1% of the rows, as where a symptom is rare.</summary>
    public static double[] Floor { get; } = [1.175, 1.751, 2.326];

    /// <summary>Six levels with 2%, 5%, 7%, 20%, 36% and 30% of the rows, as where most agree.</summary>
    public static double[] Skewed { get; } = [-2.05, -1.48, -1.08, -0.41, 0.52];

    /// <summary>Five ordinal columns of two to seven levels and three continuous ones, on one factor.</summary>
    public static Questionnaire Mixed =>
        new(
            [0.8, -0.7, 0.6, 0.75, -0.65, 0.7, 0.6, -0.5],
            [
                [-1.5, -0.5, 0.5, 1.5],
                [-1.2, -0.4, 0.5, 1.3],
                [0.4],
                [-1.8, -1.1, -0.4, 0.3, 1, 1.7],
                [-0.5, 0.7],
                null,
                null,
                null,
            ]
        );

    /// <summary>
    /// Skewed items of six levels on five factors, as in a personality inventory, then continuous columns.
    /// </summary>
    public static Questionnaire Inventory(int items, int continuous) =>
        new(
            [.. Enumerable.Range(0, items + continuous).Select(j => (j % 7 == 3 ? -1 : 1) * (0.55 + (0.07 * (j % 4))))],
            [
                .. Enumerable
                    .Range(0, items)
                    .Select(j => Array.ConvertAll([-1.4, -0.7, -0.2, 0.4, 1.1], cut => cut + (0.25 * ((j % 3) - 1)))),
                .. new double[]?[continuous],
            ]
        )
        {
            Factors = 5,
        };

    public Questionnaire CutAt(double[] cuts) => this with { Thresholds = Array.ConvertAll(Loadings, _ => cuts) };

    public MatrixData DataOf(double[][] columns) =>
        new(
            columns.Select(
                (values, j) =>
                    Thresholds[j] is not null
                        ? MatrixColumn.Ordinal(
                            $"y{j + 1}",
                            Array.ConvertAll(values, v => v > 0 ? (int)v : 0),
                            missingLevel: 0
                        )
                        : MatrixColumn.Continuous($"x{j + 1}", values)
            )
        );

    public double TrueRho(PairFit pair) =>
        Loadings[pair.First] * Loadings[pair.Second] * ((pair.Second - pair.First) % Factors == 0 ? 1 : BetweenFactors);

    public MatrixData Data(int rows, int seed) => DataOf(Draw(rows, seed));

    /// <summary>Each column's values: levels from 1, and NaN where missing.</summary>
    public double[][] Draw(int rows, int seed)
    {
        var random = new RandomSource(seed, rows, 0);
        double[][] columns = Array.ConvertAll(Loadings, _ => new double[rows]);
        double[] factors = new double[Factors];
        for (int row = 0; row < rows; row++)
        {
            double common = Math.Sqrt(BetweenFactors) * random.NextNormal();
            for (int f = 0; f < Factors; f++)
            {
                factors[f] = common + (Math.Sqrt(1 - BetweenFactors) * random.NextNormal());
            }

            double[] own = new double[columns.Length];
            bool[] isMissing = new bool[columns.Length];
            for (int j = 0; j < columns.Length; j++)
            {
                own[j] = random.NextNormal();
                isMissing[j] = random.NextUniform() < Missing;
            }

            Correlations?.Colour(own);
            int firstCareless = Habit == Habit.OneAnswerFromHalfWay ? columns.Length / 2 : 0;
            double favourite = row < Careless * rows ? AtRandom(0, random) : 0;
            for (int j = 0; j < columns.Length; j++)
            {
                bool isCareless = row < Careless * rows && j >= firstCareless;
                double value = isCareless ? ByHabit(j, favourite, random) : Answer(j, factors[j % Factors], own[j]);
                columns[j][row] = isMissing[j] ? double.NaN : value;
            }
        }

        return columns;
    }

    public void WriteCsv(string path, int rows, int seed)
    {
        double[][] columns = Draw(rows, seed);
        string Text(double value) =>
            double.IsNaN(value) ? "NA" : value.ToString("0.#####", CultureInfo.InvariantCulture);
        File.WriteAllLines(
            path,
            Enumerable
                .Range(0, rows)
                .Select(row => string.Join(',', columns.Select(column => Text(column[row]))))
                .Prepend(string.Join(',', Thresholds.Select((cuts, j) => $"{(cuts is null ? 'x' : 'y')}{j + 1}")))
        );
    }

    private double Answer(int j, double factor, double own)
    {
        double latent = (Loadings[j] * factor) + (Math.Sqrt(1 - (Loadings[j] * Loadings[j])) * own);
        return Thresholds[j] is { } cuts ? 1 + ~Array.BinarySearch(cuts, latent) : latent;
    }

    private double ByHabit(int j, double favourite, RandomSource random)
    {
        if (Habit == Habit.NearlyOneAnswer && random.NextUniform() < 0.2)
        {
            bool goesUp = favourite == 1 || (favourite <= Thresholds[j]!.Length && random.NextUniform() < 0.5);
            return favourite + (goesUp ? 1 : -1);
        }

        return Habit == Habit.AtRandom ? AtRandom(j, random) : favourite;
    }

    private double AtRandom(int j, RandomSource random) =>
        Thresholds[j] is { } cuts ? 1 + random.NextIndex(cuts.Length + 1) : (6 * random.NextUniform()) - 3;
}
