using System.Globalization;
using Polyserial.Engine;
using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Generation;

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
/// Settings of the sweeps' generator. Column j loads on factor j mod <see cref="Factors"/>, and is cut at its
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

    /// <summary>The columns' correlations, in place of those that the loadings give.</summary>
    public double[,]? Correlations { get; init; }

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

    public double TrueRho(PairFit pair) => Correlation(pair.First, pair.Second);

    public MatrixData Data(int rows, int seed) => DataOf(Draw(rows, seed));

    /// <summary>Each column's values: levels from 1, and NaN where missing.</summary>
    public double[][] Draw(int rows, int seed)
    {
        var model = new TableModel(LatentVariables.With(Loadings.Length, Correlation)!, Thresholds)
        {
            Missing = Missing,
            Contaminant = Habit switch
            {
                Habit.AtRandom => new Careless(Level: null),
                Habit.NearlyOneAnswer => new(Level: null, CarelessStyle.NearlyStraight),
                _ => new(Level: null, CarelessStyle.Straight, Onset: Habit == Habit.OneAnswer ? 0 : 0.5),
            },
        };
        var table = new DrawnTable(rows, Array.ConvertAll(Thresholds, cuts => (cuts?.Length + 1) ?? 0))
        {
            ContaminatedRows = (int)Math.Round(Careless * rows),
        };
        model.Draw(seed, family: rows, repetition: 0, table);
        return [.. Enumerable.Range(0, Loadings.Length).Select(table.GetColumn)];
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

    private double Correlation(int first, int second) =>
        Correlations?[first, second]
        ?? (Loadings[first] * Loadings[second] * ((second - first) % Factors == 0 ? 1 : BetweenFactors));
}
