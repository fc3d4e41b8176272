namespace Polyserial.Engine;

/// <summary>What a resample is drawn from.</summary>
public enum ResamplingMethod
{
    /// <summary>The rows, with replacement.</summary>
    Cases,

    /// <summary>The rows of each level, so that every level keeps its count.</summary>
    Stratified,

    /// <summary>Whole clusters, by <see cref="DataSet.Clusters"/>.</summary>
    Cluster,

    /// <summary>Each fit's own estimated model, with the same random numbers for every estimator.</summary>
    Parametric,
}

/// <summary>How to bootstrap.</summary>
public sealed record BootstrapOptions
{
    /// <summary>The largest number of resamples.</summary>
    public const int MostResamples = 10_000_000;

    /// <summary>The number of resamples, from 2 to ten million.</summary>
    public int Resamples { get; init; } = 10_000;

    /// <summary>The seed; null picks one, which the results report.</summary>
    public long? Seed { get; init; }

    /// <summary>What a resample is drawn from.</summary>
    public ResamplingMethod Method { get; init; }

    /// <summary>How to fit, and the confidence level. Resamples start from the fit to the full sample.</summary>
    public FitOptions Fit { get; init; } = FitOptions.Default;

    /// <summary>Where to compute.</summary>
    public ExecutionOptions Execution { get; init; } = new();

    /// <summary>Why the method does not suit a data set; null where it does.</summary>
    internal string? Mismatch(DataSet data) =>
        data.X.Length > 0 && data.Clusters.IsEmpty == (Method == ResamplingMethod.Cluster)
            ? "A data set must have clusters if, and only if, whole clusters are resampled."
        : Method == ResamplingMethod.Parametric && !data.SamplingWeights.IsEmpty
            ? "The parametric bootstrap cannot draw sampling weights. Resample cases or clusters."
        : null;

    internal void Validate()
    {
        Execution.Validate();
        if (Resamples is < 2 or > MostResamples || !Enum.IsDefined(Method))
        {
            throw new ArgumentException(
                "A bootstrap takes from 2 to ten million resamples, and one of the resampling methods."
            );
        }
    }
}
