namespace Polyserial.Messages;

/// <summary>An option of the product, which the library, the tool, R and Python each spell in their own way.</summary>
/// <remarks>The numbers of the values are public, so a new one goes last.</remarks>
public enum Setting
{
    /// <summary>The table of a matrix.</summary>
    Data,

    /// <summary>The continuous variable of a pair.</summary>
    X,

    /// <summary>The ordinal variable of a pair.</summary>
    Y,

    /// <summary>The columns of a matrix.</summary>
    Columns,

    /// <summary>The columns to take as ordinal.</summary>
    Ordinal,

    /// <summary>The columns to take as continuous.</summary>
    Continuous,

    /// <summary>The groups to analyse apart.</summary>
    By,

    /// <summary>The order of a column's levels.</summary>
    Levels,

    /// <summary>Neighbouring levels to count as one.</summary>
    MergeLevels,

    /// <summary>How often each row was observed.</summary>
    Frequencies,

    /// <summary>Each row's survey weight.</summary>
    SamplingWeights,

    /// <summary>Each row's cluster.</summary>
    Clusters,

    /// <summary>The values that mean missing.</summary>
    Missing,

    /// <summary>The sheet of a workbook.</summary>
    Sheet,

    /// <summary>What separates a file's cells.</summary>
    Delimiter,

    /// <summary>A file's decimal mark.</summary>
    DecimalMark,

    /// <summary>A file's text encoding.</summary>
    Encoding,

    /// <summary>Whether a file starts with names.</summary>
    Header,

    /// <summary>The lines above a file's table.</summary>
    Skip,

    /// <summary>The estimator.</summary>
    Estimator,

    /// <summary>The tuning constant α.</summary>
    Alpha,

    /// <summary>The efficiency that chooses α.</summary>
    Efficiency,

    /// <summary>The tuning constant of the robust polychoric estimator.</summary>
    C,

    /// <summary>What is done to a continuous variable first.</summary>
    Transform,

    /// <summary>Where the optimiser starts.</summary>
    Start,

    /// <summary>How the minimum is searched for.</summary>
    Optimizer,

    /// <summary>How the covariance is estimated.</summary>
    StandardErrors,

    /// <summary>How the interval for ρ is formed.</summary>
    Interval,

    /// <summary>The confidence level.</summary>
    Confidence,

    /// <summary>The levels' scores in the point polyserial.</summary>
    Scores,

    /// <summary>Whether a fit is checked for what may mislead.</summary>
    Diagnose,

    /// <summary>The covariance of a matrix's entries.</summary>
    Covariance,

    /// <summary>The p-value at which rows are screened out.</summary>
    Screen,

    /// <summary>Each row's misfit in a matrix.</summary>
    RowMisfit,

    /// <summary>Each row's weight in a fit.</summary>
    RowWeights,

    /// <summary>The number of resamples.</summary>
    Resamples,

    /// <summary>What a bootstrap resamples.</summary>
    Method,

    /// <summary>The seed.</summary>
    Seed,

    /// <summary>The difference from maximum likelihood.</summary>
    MinusMl,

    /// <summary>The true correlation of an efficiency.</summary>
    Rho,

    /// <summary>The true thresholds of an efficiency.</summary>
    Thresholds,

    /// <summary>The efficiency to find α for.</summary>
    Target,

    /// <summary>Whether a sweep's folder may get more repetitions.</summary>
    Extend,

    /// <summary>The format of the tool's output.</summary>
    Format,

    /// <summary>Where to compute.</summary>
    Backend,

    /// <summary>The GPUs to use.</summary>
    Devices,

    /// <summary>The number of threads.</summary>
    Threads,

    /// <summary>The columns to take as observed numbers of any distribution.</summary>
    Covariates,

    /// <summary>All that a structural equation model is fitted to.</summary>
    Statistics,

    /// <summary>The continuity correction of a 2 × 2 table.</summary>
    Correct,

    /// <summary>What the rows' p-values rest on.</summary>
    ScreenBy,

    /// <summary>The precision of a fit's last evaluation.</summary>
    Precision,

    /// <summary>Which imputed data set each row belongs to.</summary>
    Imputation,

    /// <summary>What a model does where missing values bias its statistics.</summary>
    MissingValues,

    /// <summary>The values to keep although they would be taken for missing.</summary>
    Keep,
}
