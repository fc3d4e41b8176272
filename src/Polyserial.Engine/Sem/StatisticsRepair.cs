using Polyserial.Engine.Matrix;

namespace Polyserial.Engine.Sem;

/// <summary>Makes a model's covariances positive definite, where that lies within their sampling error.</summary>
internal static class StatisticsRepair
{
    // The robust CFI and RMSEA take the logarithm of each eigenvalue. The nearest matrix has one of 1e-7, which alone
    // would make a true model fit badly. So this one is tried first.
    private const double LeastEigenvalue = 0.01;

    /// <exception cref="ArgumentException">The repair would move a statistic by more than its error.</exception>
    public static ModelStatistics Of(ModelStatistics model, CancellationToken cancellation)
    {
        int size = model.Variables.Count;
        SampleStatistic[] all = [.. model.Statistics];
        SampleStatistic[] entries = all[^(int)PairOrder.Count(size)..];
        var variances = new Queue<SampleStatistic>(all.Where(own => own.Kind == StatisticKind.Variance));
        double[] deviations =
        [
            .. model.Variables.Select(own => own.Levels.Count > 0 ? 1 : Math.Sqrt(variances.Dequeue().Estimate)),
        ];
        (int Place, double Scale)[] pairs =
        [
            .. from i in Enumerable.Range(0, size)
            from j in Enumerable.Range(i + 1, size - i - 1)
            select ((i * size) + j, deviations[i] * deviations[j]),
        ];

        // Taking a floor off the diagonal takes it off each eigenvalue.
        Definiteness Above(double floor) =>
            new(PairOrder.Square(size, k => entries[k].Estimate / pairs[k].Scale / (1 - floor)), size, cancellation);

        SampleStatistic[] Moved(double[] matrix, double floor) =>
            [
                .. entries.Select(
                    (own, k) => own with { Estimate = matrix[pairs[k].Place] * pairs[k].Scale * (1 - floor) }
                ),
            ];

        (double Errors, string Name) Furthest(SampleStatistic[] moved) =>
            entries
                .Zip(moved, (own, now) => (Math.Abs(now.Estimate - own.Estimate) / own.StandardError, own.Name))
                .MaxBy(move => move.Item1);

        Definiteness given = Above(0);
        if (given.Repaired is not { } nearest)
        {
            return model;
        }

        SampleStatistic[] repaired = Moved(Above(LeastEigenvalue).Repaired!, LeastEigenvalue);
        repaired = Furthest(repaired).Errors <= 1 ? repaired : Moved(nearest, 0);
        (double errors, string name) = Furthest(repaired);
        Phrase finding =
            $"The correlations of the model's variables are not positive definite: their smallest eigenvalue is "
            + $"{given.SmallestEigenvalue:g2}. ";
        BadArgument.ThrowIf(
            errors > 1,
            $"{finding}A repair would move {name} by {errors:F1} standard errors, which chance does not explain. Leave "
                + $"out a variable that repeats others, or one that few rows share with them; or impute missing values."
        );
        Phrase text =
            finding
            + $"The model is fitted to repaired ones, which differ by at most {errors:F2} standard errors, in {name}. "
            + $"Judge it by the scaled test and indices, since the robust CFI and RMSEA are harsh on so thin a matrix.";
        return model with
        {
            Statistics = [.. all[..^entries.Length], .. repaired],
            Warnings = [.. model.Warnings, new("matrix_repaired", text)],
        };
    }
}
