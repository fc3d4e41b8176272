using System.CommandLine;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

/// <summary>The options of <c>matrix</c> that say what to compute.</summary>
internal sealed class MatrixModelOptions
{
    private readonly TextOption _estimator = new("--estimator", "robust|ml|two-step", "Default: robust.");
    private readonly TextOption _alpha = new(
        "--alpha",
        "0.5",
        "For pairs with a continuous column: from 0 (ML) to 2; larger is more robust."
    );
    private readonly TextOption _c = new(
        "--c",
        "0.6",
        "For pairs of ordinal columns: a cell counts for at most 1 + c times its expected count."
    );
    private readonly TransformOption _transform = new();
    private readonly ChoiceOption<IntervalMethod> _interval = new("--interval", "Default: fisher.", "fisher|wald");
    private readonly TextOption _confidence = new("--confidence", "0.95", "The confidence level of intervals.");
    private readonly Option<bool> _covariance = new("--covariance")
    {
        Description = "Add the covariance of all entries, which structural equation models need.",
        Arity = ArgumentArity.Zero,
    };
    private readonly TextOption _screen = new(
        "--screen",
        "P",
        "Fit again without the rows whose misfit has a p-value below P, as in 0.001."
    );
    private readonly TextOption _resamples = new("--resamples", "N", "Bootstrap the whole matrix so many times.");
    private readonly TextOption _seed = new(
        "--seed",
        "N",
        "The bootstrap's seed. Default: a new one, which is reported."
    );

    public void AddTo(Command command)
    {
        Option[] options = [_estimator, _alpha, _c, _covariance, _screen, _resamples, _seed, _interval, _confidence];
        Array.ForEach(options, command.Add);
        _transform.AddTo(command);
    }

    public MatrixOptions Read(ParseResult parsed)
    {
        var options = new MatrixOptions
        {
            Estimator = parsed.GetValue(_estimator)?.ToLowerInvariant() switch
            {
                null or "robust" => CorrelationEstimator.Robust,
                "ml" => CorrelationEstimator.MaximumLikelihood,
                "two-step" => CorrelationEstimator.TwoStep,
                string other => throw new UsageException($"--estimator takes robust, ml or two-step, not '{other}'."),
            },
            Alpha = parsed.GetNumber(_alpha),
            C = parsed.GetValue(_c)?.ToLowerInvariant() is "inf" or "infinity"
                ? double.PositiveInfinity
                : parsed.GetNumber(_c),
            Transform = _transform.Read(parsed),
            Interval = _interval.Read(parsed) ?? IntervalMethod.Fisher,
            Confidence = parsed.GetProbability(_confidence) ?? 0.95,
            Covariance = parsed.GetValue(_covariance),
            Screen = parsed.GetNumber(_screen),
            Resamples = (int)(parsed.GetInteger(_resamples, 2, BootstrapOptions.MostResamples) ?? 0),
            Seed = parsed.GetInteger(_seed, 0, long.MaxValue),
        };
        string? fault = options switch
        {
            { Estimator: not CorrelationEstimator.Robust } when (options.Alpha ?? options.C) is not null =>
                "--alpha and --c tune the robust estimator. Leave out either them or --estimator.",
            { Alpha: < 0 or > Estimator.MaxAlpha } => $"--alpha must be from 0 to 2, not {parsed.GetValue(_alpha)}.",
            { C: < 0.01 } => $"--c must be at least 0.01, not {parsed.GetValue(_c)}. The usual value is 0.6.",
            { Screen: <= 0 or >= 1 } =>
                $"--screen takes a p-value between 0 and 1, as in 0.001, not {parsed.GetValue(_screen)}.",
            { Resamples: 0, Seed: not null } => "--seed applies to the bootstrap. Add --resamples N, or leave it out.",
            _ => null,
        };
        return fault is null ? options : throw new UsageException(fault);
    }

    public bool SetsIntervals(ParseResult parsed) =>
        (parsed.GetValue(_interval) ?? parsed.GetValue(_confidence)) is not null;

    /// <summary>These are no errors, because one script may serve files with other kinds of columns.</summary>
    public IEnumerable<string> WithoutEffect(ParseResult parsed, CorrelationMatrix matrix)
    {
        bool hasContinuous = matrix.Pairs.Any(pair => pair.Kind != PairKind.Polychoric);
        if (!hasContinuous && parsed.GetValue(_alpha) is not null)
        {
            yield return "--alpha changes nothing, because no column is continuous. --c tunes the ordinal pairs.";
        }

        if (!hasContinuous && matrix.Options.Transform != Transform.None)
        {
            yield return "--transform changes nothing, because no column is continuous. See --continuous.";
        }

        if (parsed.GetValue(_c) is not null && matrix.Pairs.All(pair => pair.Kind != PairKind.Polychoric))
        {
            yield return "--c changes nothing, because no two columns are ordinal. --alpha tunes the other pairs.";
        }
    }
}
