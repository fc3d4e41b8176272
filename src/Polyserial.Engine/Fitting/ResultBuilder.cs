using Polyserial.Engine.Inference;
using Polyserial.Engine.Model;
using Polyserial.Engine.Samples;
using Polyserial.Engine.Starts;
using static System.FormattableString;

namespace Polyserial.Engine.Fitting;

/// <summary>Turns finished runs into a <see cref="FitResult"/>, with a reason for everything that it lacks.</summary>
internal static class ResultBuilder
{
    // Runs that reach one minimum agree to about 1e-10.
    private const double SameMinimum = 1e-4;

    public static FitResult Build(
        Sample sample,
        Estimator estimator,
        FitOptions options,
        Defect? defect,
        ReadOnlySpan<FitRun> runs,
        Covariance covariance,
        DataSet? rows
    )
    {
        var result = new FitResult(estimator, options)
        {
            N = sample.N,
            Dropped = sample.Dropped,
            LevelCodes = sample.Levels,
            Scores = sample.Scores,
        };
        if (defect is not null)
        {
            result.Status = defect.Status;
            result.Warn(defect.Status.FieldName(), defect.Reason);
            return result;
        }

        if (runs.IsEmpty)
        {
            result.Status = FitStatus.Separation;
            result.Estimate = Separated(sample, estimator);
            result.Warn(result.Status.FieldName(), Explain(result.Status, sample));
            return result;
        }

        FitRun run = Choose(options, runs);
        DescribeSearch(result, run);
        result.Estimate =
            run.IsUsable || run.Status == FitStatus.Separation ? Theta.FromPsi(run.Point, sample.Center) : null;
        if (run.Status != FitStatus.Converged)
        {
            result.Warn(run.Status.FieldName(), Explain(run.Status, sample));
        }

        if (run.IsUsable)
        {
            result.StandardErrors = run.IsInterior ? covariance.Estimate(run.Problem, options.StandardErrors) : null;
            result.RareLevels = RareLevels.Of(sample);
            if (run.IsInterior && rows is { Clusters.IsEmpty: false })
            {
                ClusterErrors.Apply(result, run.Problem, rows);
            }

            if (result.StandardErrors is null && result.ClusterCount != 1)
            {
                result.Warn(
                    "no_standard_errors",
                    run.IsInterior
                        ? "There are no standard errors, because the information matrix is singular. "
                            + "Look for extreme values of x and for rare levels."
                        : "There are no standard errors, because a threshold is at the edge of its range."
                );
            }
        }

        if (run.IsUsable && IsNearlySeparated(result.Estimate!, sample.N))
        {
            result.Warn(
                "near_separation",
                "The levels barely overlap in this fit, so rho rests on a handful of rows and no interval for it can "
                    + (estimator.Alpha > 0 ? "be trusted. Add rows, or lower alpha." : "be trusted. Add rows.")
            );
        }

        CompareStarts(result, run, runs);
        return result;
    }

    public static void DescribeSearch(FitResult result, FitRun run)
    {
        result.Status = run.Status;
        result.Optimizer = run.Optimizer;
        result.UsedFallback = run.UsedFallback;
        result.Evaluations = run.Evaluations;
        result.Backend = run.Problem.Request.Backend;
        result.Objective = run.IsUsable ? run.Objective : null;
    }

    public static FitRun Choose(FitOptions options, ReadOnlySpan<FitRun> runs)
    {
        FitRun chosen = runs[0];
        foreach (FitRun run in options.Start == StartMethod.Lowest ? runs : [])
        {
            if (run.IsUsable && (!chosen.IsUsable || (run.Objective < chosen.Objective && !AreAlike(run, chosen))))
            {
                chosen = run;
            }
        }

        return chosen;
    }

    /// <summary>
    /// Only rows whose ρz lies within one residual deviation of a threshold say how steep the turn is. A robust fit to
    /// few rows can drive ρ toward ±1, and their number toward 0, by giving up those that overlap.
    /// </summary>
    public static bool IsNearlySeparated(ModelParameters estimate, long n)
    {
        double rho = Math.Abs(estimate.Rho),
            density = 0;
        foreach (double threshold in rho > 0.9 ? estimate.Values[Theta.FirstThreshold..] : [])
        {
            density += Normal.Density(threshold);
        }

        return rho > 0.9 && n * density * 2 * Math.Sqrt(1 - (rho * rho)) < 5;
    }

    private static ModelParameters Separated(Sample sample, Estimator estimator)
    {
        Span<double> psi = stackalloc double[Psi.Length(sample.Categories)];
        StartingPoint.Write(sample, estimator.Alpha > 0 ? StartMethod.ShortestHalf : StartMethod.Moments, psi);
        StartingPoint.SetRho(psi, sample.Separation * ModelParameters.MaxRho);
        return Theta.FromPsi(psi, sample.Center);
    }

    private static void CompareStarts(FitResult result, FitRun chosen, ReadOnlySpan<FitRun> runs)
    {
        for (int i = 0; i < runs.Length; i++)
        {
            bool isNews = runs[i] != chosen && runs[i].IsUsable && !(chosen.IsUsable && AreAlike(runs[i], chosen));
            foreach (FitRun earlier in runs[..i])
            {
                isNews &= !(earlier.IsUsable && AreAlike(earlier, runs[i]));
            }

            if (isNews)
            {
                result.Warn(OfOtherMinimum(chosen, runs[i]));
            }
        }
    }

    private static Warning OfOtherMinimum(FitRun chosen, FitRun other)
    {
        Phrase lowest = $"the lowest start{Remedy.Aside(Setting.Start, "lowest")}";
        if (!chosen.IsUsable)
        {
            return new(
                "other_start_converges",
                $"Another start does reach a minimum: {Describe(other)}. To keep it, use {lowest}."
            );
        }

        Phrase advice =
            other.Objective < chosen.Objective
                ? "To keep the lower minimum, use " + lowest + "."
                : "This minimum is the lower one, which " + lowest + " keeps too.";
        return new(
            "second_minimum",
            $"There is a second minimum. This fit is from {Describe(chosen)}; the other is from {Describe(other)}. "
                + $"The data may be a mix of two groups. {advice}"
        );
    }

    private static bool AreAlike(FitRun one, FitRun other) =>
        Math.Abs(Theta.RhoOf(one.Point) - Theta.RhoOf(other.Point)) < SameMinimum
        && Math.Abs(one.Point[Psi.Lambda] - other.Point[Psi.Lambda]) < SameMinimum
        && Math.Abs(one.Point[Psi.Mu] - other.Point[Psi.Mu]) < SameMinimum * Math.Exp(one.Point[Psi.Lambda]);

    private static string Describe(FitRun run)
    {
        string start = run.Start == StartMethod.Auto ? "your start" : $"the {run.Start.ChoiceName()} start";
        return Invariant($"{start}, with rho = {Theta.RhoOf(run.Point):F4} and objective {run.Objective:G7}");
    }

    private static string Explain(FitStatus status, Sample sample) =>
        status switch
        {
            FitStatus.UnstableThresholds when sample.Categories == 2 =>
                "The threshold ran away, because one level has next to no weight. "
                    + "Lower alpha, or add rows of that level.",
            FitStatus.UnstableThresholds =>
                "Thresholds merged or ran away, because a level has next to no weight or lies far from its "
                    + "neighbours. Merge rare levels, or lower alpha.",
            FitStatus.Separation => "x separates the levels of y, so rho stands at its bound and is no estimate. "
                + "Check that y is not derived from x, or add rows.",
            FitStatus.ScaleCollapse =>
                "The scale collapsed onto one tied value of x, where the robust objective has no minimum. "
                    + "Lower alpha, or use a finer x.",
            _ => "No minimum was found. Try another start or optimizer, and look for extreme values of x and "
                + "for rare levels.",
        };
}
