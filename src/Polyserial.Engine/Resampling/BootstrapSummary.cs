using Polyserial.Engine.Model;

namespace Polyserial.Engine.Resampling;

/// <summary>Turns a finished plan's draws into results, with a reason for everything that is withheld.</summary>
internal static class BootstrapSummary
{
    private static Phrase ResampleCases => $"Resample cases{Remedy.Aside(Setting.Method, "cases")}";

    public static BootstrapResult[] Of(BootstrapPlan plan)
    {
        FitDraws? ml = Array.Find(plan.Usable, draws => draws.Fit.Estimator == Estimator.MaximumLikelihood);
        return Array.ConvertAll(plan.Fits, fit =>
            Array.Find(plan.Usable, draws => draws.Fit == fit) is { } own
                ? Of(plan, own, fit.Estimator == Estimator.MaximumLikelihood ? null : ml)
                : new(fit, plan.Seed)
                {
                    CodedWarnings = [new("nothing_resampled", "Nothing was resampled, because " + WhyNot(plan, fit))],
                }
        );
    }

    private static Phrase WhyNot(BootstrapPlan plan, FitResult fit) =>
        !fit.IsUsable ? "the full sample has no usable estimate."
        : plan.Resampler is null ? "the frequencies add up to too many rows to draw. " + ResampleCases + "."
        : "all rows are in one cluster. Check the cluster column.";

    private static BootstrapResult Of(BootstrapPlan plan, FitDraws draws, FitDraws? ml)
    {
        double confidence = draws.Fit.Options.Confidence;
        var statistics = new BootstrapStatistic[draws.Values.Length];
        Parallel.For(0, statistics.Length, new() { MaxDegreeOfParallelism = plan.Options.Execution.ThreadCount }, i =>
            statistics[i] = BootstrapIntervals.Complete(
                new()
                {
                    Estimate = draws.ValueOf(i),
                    Draws = draws.Values[i],
                    DrawErrors = draws.Errors[i],
                    Acceleration = draws.Accelerations[i],
                },
                draws.ErrorOf(i),
                confidence
            )
        );
        BootstrapStatistic? difference = ml is null
            ? null
            : BootstrapIntervals.Complete(
                new()
                {
                    Estimate = draws.Estimate.Rho - ml.Estimate.Rho,
                    Draws = draws.Values[Theta.Rho].Zip(ml.Values[Theta.Rho], (own, other) => own - other).ToArray(),
                    Acceleration = draws.DifferenceAcceleration,
                },
                error: null,
                confidence
            );
        FitStatus[] failures = Array.FindAll(draws.Statuses, status => !status.IsUsable());

        // Ranking fixes the mean and variance of normal scores, so their draws say nothing.
        bool isRanked = plan.Transform == Transform.NormalScores;
        BootstrapStatistic[] given = [.. statistics.Where((_, i) => !(isRanked && i is Theta.Mu or Theta.Sigma2))];
        return new(draws.Fit, plan.Seed)
        {
            Statuses = draws.Statuses.AsReadOnly(),
            Failed = failures.Length,
            CodedWarnings = [.. Warnings(plan, failures, given, difference)],
            Rho = statistics[Theta.Rho],
            Mu = isRanked ? null : statistics[Theta.Mu],
            Sigma2 = isRanked ? null : statistics[Theta.Sigma2],
            Thresholds = statistics[Theta.FirstThreshold..^1],
            PointPolyserial = statistics[^1],
            RhoMinusMl = difference,
        };
    }

    private static string? Caveat(ResamplingMethod method, bool hasDifference) =>
        method switch
        {
            ResamplingMethod.Stratified =>
                "Stratifying fixes the levels' counts, so the thresholds' intervals are far too short.",
            ResamplingMethod.Parametric when hasDifference =>
                "Parametric resamples have no outliers, so the intervals for rho minus ML are too short if the "
                    + "data has any.",
            _ => null,
        };

    private static IEnumerable<Warning> Warnings(
        BootstrapPlan plan,
        FitStatus[] failures,
        BootstrapStatistic[] statistics,
        BootstrapStatistic? difference
    )
    {
        bool withheld = statistics[Theta.Rho].StandardError is null;
        if (failures.Length > 0)
        {
            string causes = string.Join(
                ", ",
                failures
                    .CountBy(status => status)
                    .OrderBy(cause => cause.Key)
                    .Select(cause => $"{cause.Value} {cause.Key.FieldName()}")
            );
            yield return new(
                "failed_resamples",
                $"{failures.Length} of {plan.Options.Resamples} resamples failed ({causes})"
                    + (
                        withheld
                            ? ". That is over 5%, so the standard errors and intervals are withheld. "
                                + "Use more rows or a lower alpha."
                            : " and are left out."
                    )
            );
        }

        if (withheld)
        {
            yield break;
        }

        if (Caveat(plan.Options.Method, difference is not null) is { } caveat)
        {
            yield return new("resampling_method", $"{caveat} {ResampleCases} for those.");
        }

        BootstrapStatistic[] given = Array.FindAll(statistics, statistic => statistic.StandardError is not null);
        if (given.Length < statistics.Length)
        {
            yield return new(
                "lost_level",
                "Over 5% of the resamples lost an outer level, so the figures for its threshold are withheld. "
                    + "Merge that level with its neighbour."
            );
        }

        if (difference is { StandardError: null })
        {
            yield return new(
                "difference_withheld",
                "Over 5% of the resamples failed for this estimator or for ML, so the figures for their "
                    + "difference are withheld."
            );
        }

        if (given.Any(statistic => statistic.LacksResamples))
        {
            yield return new(
                "too_few_resamples",
                "An interval is withheld, because its end lies beyond the most extreme resample. Use more resamples."
            );
        }

        if (
            given.Any(statistic =>
                statistic.Acceleration is null || statistic is { Studentized: null, Percentile: not null }
            )
        )
        {
            yield return new(
                "interval_withheld",
                "A BCa or studentised interval is withheld, because the fit or over 5% of its resamples have "
                    + "no standard errors."
            );
        }
    }
}
