namespace Polyserial.Engine;

/// <summary>What can speak against a row.</summary>
public enum RowSignal
{
    /// <summary>Any of the three, under one p-value that allows for that.</summary>
    All,

    /// <summary>Its values are rare or disagree in pairs, as wild numbers do.</summary>
    Misfit,

    /// <summary>Its values are unlikely all together, as answers given at random are.</summary>
    Likelihood,

    /// <summary>It gives neighbouring items the same answer too often.</summary>
    Repeats,
}

/// <summary>What a model's statistics do about missing values. Each uses the rows that have its own.</summary>
public enum MissingMethod
{
    /// <summary>They are refused where the other columns show that this biases one by more than its error.</summary>
    Check,

    /// <summary>They are given all the same.</summary>
    Pairwise,
}

/// <summary>How to fit a correlation matrix, and what to compute beside it.</summary>
public sealed record MatrixOptions
{
    /// <summary>The estimator of every entry.</summary>
    public Estimator Estimator { get; init; } = Estimator.Of(EstimatorKind.Robust);

    /// <inheritdoc cref="PolychoricOptions.Correction"/>
    public double Correction { get; init; } = PolychoricOptions.UsualCorrection;

    /// <summary>What is done to each continuous column first, over all rows in which it has a value.</summary>
    public Transform Transform { get; init; }

    /// <summary>How the intervals are formed.</summary>
    public IntervalMethod Interval { get; init; }

    /// <summary>The confidence level of intervals.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>Whether to compute <see cref="CorrelationMatrix.Covariance"/>.</summary>
    public bool Covariance { get; init; }

    /// <summary>
    /// Whether to compute each pair's <see cref="PairFit.MinusMl"/>, which takes the robust estimator.
    /// </summary>
    public bool MinusMl { get; init; }

    /// <summary>Whether to compute <see cref="CorrelationMatrix.Rows"/>. Screening does so anyway.</summary>
    public bool RowMisfit { get; init; }

    /// <summary>Fits again without the rows whose p-value is below this. Null keeps all rows.</summary>
    public double? Screen { get; init; }

    /// <summary>
    /// The indexes of rows to leave out, as an earlier screening found them. Not together with <see cref="Screen"/>.
    /// </summary>
    public IReadOnlyList<int> ScreenedRows { get; init; } = [];

    /// <summary>What the rows' p-values rest on.</summary>
    public RowSignal ScreenBy { get; init; }

    /// <summary>
    /// Whether to compare with ML and look for what may mislead. It never changes a number. Without it, warnings are
    /// certain only where something is lacking.
    /// </summary>
    public bool Diagnose { get; init; } = true;

    /// <summary>What a model's statistics do about missing values. The matrix itself is always pairwise.</summary>
    public MissingMethod MissingValues { get; init; }

    /// <summary>The number of bootstrap resamples, from 2 to ten million; or 0 for none.</summary>
    public int Resamples { get; init; }

    /// <summary>The bootstrap's seed; null picks one, which the result reports.</summary>
    public long? Seed { get; init; }

    /// <summary>
    /// A continuous and an ordinal column have the resamples of their <see cref="Bootstrap"/>, whose draws depend on
    /// where incomplete rows lie. With this they have those of their complete rows alone, as the tool's bootstrap does.
    /// </summary>
    public bool SeedsByCompleteRows { get; init; }

    /// <summary>
    /// Where to compute, unless a <see cref="Session"/> does. A GPU takes the polyserial pairs, and the processor all
    /// others.
    /// </summary>
    public ExecutionOptions Execution { get; init; } = new();

    internal bool JudgesRows => RowMisfit || Screen is not null;

    internal PolychoricOptions Polychoric =>
        new()
        {
            Estimator = Estimator,
            Correction = Correction,
            Interval = Interval,
            Confidence = Confidence,
        };

    /// <summary>Checks the options, as every fit of a matrix does.</summary>
    /// <exception cref="ArgumentException">An option cannot be used.</exception>
    public void Validate()
    {
        Polychoric.Validate();
        Execution.ValidateAsDouble();
        BadArgument.ThrowIfUndefined(Transform, Setting.Transform);
        BadArgument.ThrowIf(
            MinusMl && Estimator.Kind != EstimatorKind.Robust,
            $"{Setting.MinusMl} compares the robust estimator with ML. Leave it out, "
                + $"or name that one in {Setting.Estimator}."
        );
        BadArgument.ThrowIfUndefined(MissingValues, Setting.MissingValues);
        BadArgument.ThrowIfUndefined(ScreenBy, Setting.ScreenBy);
        BadArgument.ThrowIf(
            ScreenBy != RowSignal.All && !JudgesRows,
            $"{Setting.ScreenBy} applies only where rows are judged. Add {Remedy.Use(Setting.Screen, "0.001")}, "
                + $"or leave it out."
        );
        if (Screen is { } screen)
        {
            BadArgument.ThrowIfNoProbability(screen, Setting.Screen, example: 0.001);
            BadArgument.ThrowIf(ScreenedRows.Count > 0, $"Set either {Setting.Screen} or ScreenedRows.");
        }

        if (Resamples != 0)
        {
            new BootstrapOptions { Resamples = Resamples }.Validate();
        }

        BadArgument.ThrowIf(
            Seed is not null && Resamples == 0,
            $"{Setting.Seed} applies only to the bootstrap. Add {Setting.Resamples}, or leave it out."
        );
    }
}

/// <summary>How far a matrix has come, in steps that each take about as long as the fit of one pair.</summary>
/// <param name="Done">The steps that are done.</param>
/// <param name="Total">All steps.</param>
public readonly record struct MatrixProgress(long Done, long Total);
