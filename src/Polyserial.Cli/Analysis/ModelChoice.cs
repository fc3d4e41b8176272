using Polyserial.Cli.Variables;
using Polyserial.Engine;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Inference;

namespace Polyserial.Cli.Analysis;

/// <summary>
/// What the command line asked to fit. With a wanted efficiency, each pair gets its own α in place of the usual one.
/// </summary>
internal sealed record ModelChoice(
    Estimator[] Estimators,
    FitOptions Options,
    double? WantedEfficiency,
    double[]? Scores
)
{
    public const double UsualAlpha = 0.5;

    /// <summary>Where <paramref name="warn"/> is given, an efficiency that this pair cannot have is no error.</summary>
    public FitRequest RequestFor(Pair pair, Action<string>? warn)
    {
        Check(pair);
        var data = new DataSet(pair.X, pair.Y)
        {
            Frequencies = pair.Frequencies,
            SamplingWeights = pair.SamplingWeights,
            Clusters = pair.Clusters,
            Scores = Scores is null
                ? null
                : pair.LevelPositions.Index().ToDictionary(level => level.Index, level => Scores[level.Item]),
        };
        return new(
            data,
            WantedEfficiency is { } wanted
                ? [.. Estimators.Select(e => e.Alpha > 0 ? ByEfficiency(pair, data, wanted, warn) : e).Distinct()]
                : Estimators,
            Options
        );
    }

    /// <summary>Efficiency depends a little on θ, and θ on α, so this goes round twice.</summary>
    private Estimator ByEfficiency(Pair pair, DataSet data, double wanted, Action<string>? warn)
    {
        FitOptions options = Options with { CompareStarts = false };
        var estimator = Estimator.Robust(UsualAlpha);
        for (int round = 0; round < 2; round++)
        {
            FitResult fit = PolyserialCorrelation.Fit(data, estimator, options);
            fit =
                fit.Status == FitStatus.Converged
                    ? fit
                    : PolyserialCorrelation.Fit(data, Estimator.MaximumLikelihood, options);

            // Without an estimate, a plain model gives α, and the fit itself will say what is wrong.
            ModelParameters at = fit.Status == FitStatus.Converged ? fit.Estimate! : new(0, 0, 1, 0);
            try
            {
                estimator = Estimator.Robust(Math.Round(Efficiency.AlphaFor(at, wanted), 4));
            }
            catch (ArgumentException failure)
            {
                string fault = $"--efficiency, for {pair.Title}: {failure.Message}";
                (warn ?? throw new UsageException(fault))(fault + " It is fitted with alpha 2.");
                return Estimator.Robust(Estimator.MaxAlpha);
            }
        }

        return estimator;
    }

    private void Check(Pair pair)
    {
        if (Scores is not null && PointPolyserialFormula.Fault(Scores, pair.ColumnLevelCount) is { } fault)
        {
            throw new UsageException($"--scores, for '{pair.YName}': {fault}");
        }

        if (Options.InitialValues is { } start && start.Levels != pair.Levels.Length && pair.Group is null)
        {
            throw new UsageException(
                $"--start has {start.Levels - 1} thresholds, but '{pair.YName}' has {pair.Levels.Length} levels. Give one fewer than the levels."
            );
        }

        if (Options.StandardErrors == StandardErrorMethod.Opg && pair.SamplingWeights is not null)
        {
            throw new UsageException("--se opg does not hold with --sampling-weights. Use --se sandwich.");
        }
    }
}
