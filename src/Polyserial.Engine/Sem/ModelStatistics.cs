using Polyserial.Engine.Sem;

namespace Polyserial.Engine;

/// <summary>Which columns of a table a model uses, by their indexes.</summary>
public sealed record ModelScope
{
    /// <summary>The model's variables, in order. Null takes all columns but the predictors.</summary>
    public IReadOnlyList<int>? Variables { get; init; }

    /// <summary>
    /// The columns that every variable is regressed on: numeric ones, and ordinal ones of two levels, as 0 and 1. Null
    /// takes the covariates that are not named as variables. A row that lacks one is left out.
    /// </summary>
    public IReadOnlyList<int>? Predictors { get; init; }

    /// <summary>
    /// The table's entries as they were stored with a result, in the order of <see cref="CorrelationMatrix.Pairs"/>.
    /// Where nothing is conditioned on they take the place of the fitted ones, so that a saved matrix keeps its
    /// numbers.
    /// </summary>
    public IReadOnlyList<double>? Entries { get; init; }
}

/// <summary>What a statistic describes. Where there are predictors, each holds them constant.</summary>
public enum StatisticKind
{
    /// <summary>A cut of an ordinal variable's latent response, which has a variance of 1.</summary>
    Threshold,

    /// <summary>The mean of a continuous variable, or its intercept.</summary>
    Mean,

    /// <summary>The slope of a variable, or of its latent response, on a predictor.</summary>
    Slope,

    /// <summary>The variance of a continuous variable.</summary>
    Variance,

    /// <summary>Two variables' correlation, times the standard deviation of each one that is continuous.</summary>
    Covariance,
}

/// <summary>One of the numbers that a structural equation model is fitted to.</summary>
/// <param name="Name">As lavaan writes it: <c>y|t1</c>, <c>y~1</c>, <c>y~x</c>, <c>y~~y</c> or <c>y~~z</c>.</param>
/// <param name="Kind">What it describes.</param>
/// <param name="Variable">The variable on the left of the name.</param>
/// <param name="Other">The predictor or variable on the right; null for a threshold or a mean.</param>
/// <param name="Estimate">Its value.</param>
/// <param name="StandardError">The root of its variance in <see cref="ModelStatistics.Covariance"/>.</param>
public sealed record SampleStatistic(
    string Name,
    StatisticKind Kind,
    string Variable,
    string? Other,
    double Estimate,
    double StandardError
);

/// <summary>A column as a model's statistics saw it.</summary>
public sealed class ModelColumn
{
    internal ModelColumn(string name, (int Code, string Label)[] levels, double[] values)
    {
        Name = name;
        CodedLevels = levels;
        Values = values;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>The levels that occur in the rows used, in order; empty for a numeric column.</summary>
    public IReadOnlyList<string> Levels => Array.ConvertAll(CodedLevels, level => level.Label);

    /// <summary>
    /// Each row's index into the levels, or its number after any transform. It is NaN for a missing value, and in a row
    /// that was left out.
    /// </summary>
    public ReadOnlyMemory<double> Values { get; }

    internal (int Code, string Label)[] CodedLevels { get; }
}

/// <summary>All that a structural equation model is fitted to, with the joint covariance.</summary>
public sealed record ModelStatistics
{
    internal ModelStatistics() { }

    /// <summary>The observations that have all predictors and a value on some variable, after screening.</summary>
    public long N { get; internal init; }

    /// <summary>The variables, in order.</summary>
    public IReadOnlyList<ModelColumn> Variables { get; internal init; } = [];

    /// <summary>The predictors, in order.</summary>
    public IReadOnlyList<ModelColumn> Predictors { get; internal init; } = [];

    /// <summary>
    /// Each variable's thresholds or mean; the slopes, predictor by predictor; the variances; and the covariances below
    /// the diagonal, column by column.
    /// </summary>
    public IReadOnlyList<SampleStatistic> Statistics { get; internal init; } = [];

    /// <summary>The covariance of the <see cref="Statistics"/>, row by row.</summary>
    public ReadOnlyMemory<double> Covariance { get; internal init; }

    /// <summary>The predictors' means, which a model takes as fixed.</summary>
    public ReadOnlyMemory<double> PredictorMeans { get; internal init; }

    /// <summary>The predictors' covariance matrix, row by row, which a model takes as fixed.</summary>
    public ReadOnlyMemory<double> PredictorCovariance { get; internal init; }

    /// <summary>What may mislead, beyond what the matrix of the same columns warns of.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>Makes sure that each threshold lies between the same two levels in every group.</summary>
    /// <param name="groups">Each group's name and statistics, from the same variables with the same codes.</param>
    /// <exception cref="ArgumentException">A group lacks a level that another has.</exception>
    public static void CheckSameLevels(IReadOnlyList<(string Name, ModelStatistics Statistics)> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        CheckSameLevels("group", groups);
    }

    /// <summary>
    /// These statistics if their covariances are positive definite, as fit indices need. Otherwise a copy with repaired
    /// ones, and the warning <c>matrix_repaired</c>.
    /// </summary>
    /// <param name="cancellation">Stops a repair, which takes long only with hundreds of variables.</param>
    /// <exception cref="ArgumentException">
    /// The repair would move a statistic by more than its standard error.
    /// </exception>
    public ModelStatistics PositiveDefinite(CancellationToken cancellation = default) =>
        StatisticsRepair.Of(this, cancellation);

    internal static void CheckSameLevels(string noun, IReadOnlyList<(string Name, ModelStatistics Statistics)> groups)
    {
        var gaps = new List<string>();
        var merges = new List<Remedy>();
        for (int j = 0; groups.Count > 0 && j < groups[0].Statistics.Variables.Count; j++)
        {
            ModelColumn[] columns = [.. groups.Select(group => group.Statistics.Variables[j])];
            (int Code, string Label)[] all = [.. columns.SelectMany(own => own.CodedLevels).Distinct().Order()];
            gaps.AddRange(
                from own in columns.Index()
                from level in all.Except(own.Item.CodedLevels)
                select $"{noun} '{groups[own.Index].Name}' has no '{level.Label}' on '{own.Item.Name}'"
            );

            // Each level that some group lacks joins the last one before it that all have, or else the first such.
            (int Code, string Label)[] shared =
                [.. all.Where(level => columns.All(own => own.CodedLevels.Contains(level)))];
            merges.AddRange(
                from level in all
                where shared.Length > 1
                group level.Label by shared.LastOrDefault(own => own.Code <= level.Code, shared[0]) into run
                where run.Count() > 1
                select Remedy.Use(Setting.MergeLevels, run).For(columns[0].Name)
            );
        }

        if (gaps.Count > 0)
        {
            string more = gaps.Count > 5 ? $", and so on ({gaps.Count} in all)" : "";
            Phrase text =
                $"Thresholds can be compared only where all {noun}s have the same levels, but among the rows used, "
                + $"{string.Join("; ", gaps.Take(5))}{more}. Leave out such a variable, or merge the level with a "
                + $"neighbour in all {noun}s";
            throw BadArgument.Of(merges.Count > 0 ? text.WithFix(merges) : text + ".");
        }
    }
}
