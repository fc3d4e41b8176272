namespace Polyserial.Engine;

/// <summary>What a resample is drawn from.</summary>
public enum ResamplingMethod
{
    /// <summary>The rows, with replacement.</summary>
    Cases,

    /// <summary>The rows of each level, so that every level keeps its count.</summary>
    Stratified,

    /// <summary>Whole clusters, by <see cref="Observations.Clusters"/>.</summary>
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

    /// <summary>Where to compute, unless a <see cref="Session"/> does.</summary>
    public ExecutionOptions Execution { get; init; } = new();

    /// <summary>Checks the options, as every bootstrap does.</summary>
    /// <param name="data">A data set that they must suit too. In a batch, one that does not gets a status.</param>
    /// <exception cref="ArgumentException">An option cannot be used.</exception>
    public void Validate(DataSet? data = null)
    {
        Execution.Validate();
        BadArgument.ThrowIfUndefined(Method, Setting.Method);
        BadArgument.ThrowIf(
            Resamples is < 2 or > MostResamples,
            $"{Setting.Resamples} must be from 2 to ten million, not {Resamples}."
        );
        if (data is not null && Mismatch(data) is { } mismatch)
        {
            throw BadArgument.Of(mismatch);
        }
    }

    /// <summary>Why the method does not suit a data set; null where it does.</summary>
    internal Phrase? Mismatch(DataSet data)
    {
        if (Method == ResamplingMethod.Cluster && data is { X.Length: > 0, Clusters.IsEmpty: true })
        {
            return $"{Setting.Method} is cluster, which needs {Setting.Clusters} to say which cluster a row is in.";
        }

        if (Method != ResamplingMethod.Cluster && !data.Clusters.IsEmpty)
        {
            return $"{Setting.Method} must be cluster where {Setting.Clusters} is given. Leave out one of them.";
        }

        return Method == ResamplingMethod.Parametric && !data.SamplingWeights.IsEmpty
            ? Phrase.From(
                $"{Setting.Method} cannot be parametric with {Setting.SamplingWeights}, which it cannot draw. "
                    + $"Resample cases or clusters."
            )
            : null;
    }
}
