namespace Polyserial.Operations;

/// <summary>Turns the options of the tool and of the C interface into the library's, and has it check them.</summary>
internal static class OptionReader
{
    /// <summary>Each named estimator, and the robust one at each α.</summary>
    public static Estimator[] Estimators(this GivenOptions given, double[] usualAlphas)
    {
        EstimatorKind[] kinds =
            Array.ConvertAll(given.Words(Setting.Estimator) ?? ["robust"], EstimatorNames.Parse);
        double[]? alphas = given.Numbers(Setting.Alpha);
        bool takesAlpha = Array.IndexOf(kinds, EstimatorKind.Robust) >= 0;
        if (!takesAlpha && alphas is not (null or [0]))
        {
            throw BadArgument.Of(EstimatorNames.OnlyRobust(Setting.Alpha));
        }

        // LINQ over a struct would have to be compiled at every start.
        var estimators = new List<Estimator>();
        foreach (EstimatorKind kind in kinds)
        {
            estimators.AddRange(kind.At(alphas ?? usualAlphas));
        }

        return [.. estimators];
    }

    public static Transform Transform(this GivenOptions given) => given.Choice<Transform>(Setting.Transform) ?? default;

    public static FitOptions Fit(this GivenOptions given, Estimator[] estimators, bool diagnose)
    {
        bool hasOwnStart = given.IsNumeric(Setting.Start);
        var options = new FitOptions
        {
            Start = hasOwnStart ? default : given.Choice<StartMethod>(Setting.Start) ?? default,
            InitialValues = hasOwnStart ? OwnStart(given.Numbers(Setting.Start)!) : null,
            CompareStarts = diagnose,
            Diagnose = diagnose,
            Optimizer = given.Choice<Optimizer>(Setting.Optimizer) ?? default,
            StandardErrors = given.Choice<StandardErrorMethod>(Setting.StandardErrors) ?? default,
            Interval = given.Choice<IntervalMethod>(Setting.Interval) ?? default,
            Confidence = given.Confidence(),
        };
        options.Validate(estimators);
        return options;
    }

    /// <param name="given">The options.</param>
    /// <param name="execution">Where to compute.</param>
    /// <param name="data">A data set with the clusters and weights that all of them have; or null.</param>
    public static BootstrapOptions Bootstrap(this GivenOptions given, ExecutionOptions execution, DataSet? data)
    {
        var options = new BootstrapOptions
        {
            Resamples = given.Count(Setting.Resamples) ?? new BootstrapOptions().Resamples,
            Seed = given.Whole(Setting.Seed),
            Method =
                given.Choice<ResamplingMethod>(Setting.Method)
                ?? (given.Has(Setting.Clusters) ? ResamplingMethod.Cluster : ResamplingMethod.Cases),
            Execution = execution,
        };
        options.Validate(data);
        return options;
    }

    public static PolychoricOptions Polychoric(this GivenOptions given, double? alpha = null)
    {
        bool isAuto = given.Has(Setting.C) && !given.IsNumeric(Setting.C);
        BadArgument.ThrowIf(
            isAuto && !"auto".Equals(given.Word(Setting.C), StringComparison.OrdinalIgnoreCase),
            $"{Setting.C} must be auto or a number, such as 0.6."
        );
        var options = new PolychoricOptions
        {
            Estimator = Estimator.Of(
                EstimatorNames.Parse(given.Word(Setting.Estimator) ?? "robust"),
                alpha,
                isAuto ? null : given.Number(Setting.C)
            ),
            Correction = given.Number(Setting.Correct) ?? PolychoricOptions.UsualCorrection,
            Interval = given.Choice<IntervalMethod>(Setting.Interval) ?? default,
            Confidence = given.Confidence(),
        };
        options.Validate();
        bool isRobust = options.Estimator.Kind == EstimatorKind.Robust;
        BadArgument.ThrowIf(isAuto && !isRobust, EstimatorNames.OnlyRobust(Setting.C));
        return options;
    }

    /// <summary>What a matrix is. Whether its covariance and its rows are wanted depends on the output.</summary>
    public static MatrixOptions Matrix(this GivenOptions given, ExecutionOptions execution, bool judgesRows)
    {
        PolychoricOptions ofTables = given.Polychoric(given.Number(Setting.Alpha));
        int? resamples = given.Count(Setting.Resamples);
        if (resamples is { } count)
        {
            // The library's 0 for no bootstrap is no number of resamples.
            new BootstrapOptions { Resamples = count }.Validate();
        }

        var options = new MatrixOptions
        {
            Estimator = ofTables.Estimator,
            Correction = ofTables.Correction,
            Interval = ofTables.Interval,
            Confidence = ofTables.Confidence,
            Transform = given.Transform(),
            MinusMl = given.Switch(Setting.MinusMl) == true,
            RowMisfit = judgesRows,
            Screen = given.Number(Setting.Screen),
            ScreenBy = given.Choice<RowSignal>(Setting.ScreenBy) ?? default,
            MissingValues = given.Choice<MissingMethod>(Setting.MissingValues) ?? default,
            Resamples = resamples ?? 0,
            Seed = given.Whole(Setting.Seed),
            Execution = execution,
        };
        options.Validate();
        return options;
    }

    public static double Confidence(this GivenOptions given) => given.Number(Setting.Confidence) ?? 0.95;

    private static ModelParameters OwnStart(double[] theta) =>
        theta is [double rho, double mu, double sigma2, .. { Length: > 0 } thresholds]
            ? BadArgument.Blame($"{Setting.Start}", () => new ModelParameters(rho, mu, sigma2, thresholds))
            : throw BadArgument.Of($"{Setting.Start} must name a method, or hold rho, mu, sigma2 and the thresholds.");
}
