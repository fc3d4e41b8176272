using Polyserial.Engine;

namespace Polyserial.Native.Input;

/// <summary>The estimators and options that a call names.</summary>
internal sealed record FitChoices(Estimator[] Estimators, FitOptions Options, Transform Transform)
{
    public const string OnlyRobust = "belongs to the robust estimator. Leave it out, or choose that estimator.";
    public const string EstimatorNames = "must be \"robust\", \"ml\" or \"two-step\".";

    public FitRequest For(DataSet data) => new(data.Transformed(Transform), Estimators, Options);

    /// <param name="arguments">The call's arguments.</param>
    /// <param name="isBatch">A batch takes several estimators, and diagnoses only on request.</param>
    public static FitChoices Read(Arguments arguments, bool isBatch)
    {
        Estimator[] estimators = ReadEstimators(arguments["estimator"], arguments["alpha"]);
        if (!isBatch && estimators.Length > 1)
        {
            throw new ArgumentException("`alpha` and `estimator` must each be one value here. A batch takes several.");
        }

        Argument start = arguments["start"];
        bool diagnose = arguments["diagnose"].Flag() ?? !isBatch;
        var options = new FitOptions
        {
            Start = start.Raw.IsNumeric ? default : start.Choice<StartMethod>() ?? default,
            InitialValues = start.Raw.IsNumeric ? ReadStart(start) : null,
            CompareStarts = diagnose,
            Diagnose = diagnose,
            Optimizer = arguments["optimizer"].Choice<Optimizer>() ?? default,
            StandardErrors = arguments["se"].Choice<StandardErrorMethod>() ?? default,
            Interval = arguments["interval"].Choice<IntervalMethod>() ?? default,
            Confidence = arguments["confidence"].Share("0.95") ?? 0.95,
        };
        return
            options.StandardErrors == StandardErrorMethod.Opg
            && (
                estimators.Any(own => own != Estimator.MaximumLikelihood)
                || arguments["sampling_weights"].IsGiven
                || arguments["cluster"].IsGiven
            )
            ? throw arguments["se"]
                .Fault("can be \"opg\" only for maximum likelihood, without sampling weights or clusters.")
            : new(estimators, options, arguments["transform"].Choice<Transform>() ?? default);
    }

    public static double[]? ReadAlphas(Argument alpha) =>
        alpha.Numbers("must be from 0 to 2.", value => value is >= 0 and <= Estimator.MaxAlpha);

    private static Estimator[] ReadEstimators(Argument estimator, Argument alpha)
    {
        string[] names = estimator.Words(EstimatorNames) ?? ["robust"];
        double[]? alphas = ReadAlphas(alpha);
        List<Estimator> estimators = [];
        foreach (string name in names)
        {
            estimators.AddRange(
                name switch
                {
                    "robust" => Array.ConvertAll(alphas ?? [Estimator.UsualAlpha], Estimator.Robust),
                    "ml" => [Estimator.MaximumLikelihood],
                    "two-step" => [Estimator.TwoStep],
                    _ => throw estimator.Fault(EstimatorNames),
                }
            );
        }

        return names.Length == 0 ? throw estimator.Fault(EstimatorNames)
            : alphas is null or [0] || names.Contains("robust") ? [.. estimators]
            : throw alpha.Fault(OnlyRobust);
    }

    private static ModelParameters ReadStart(Argument start)
    {
        const string Expected = "must name a method, or hold rho, mu, sigma2 and the thresholds.";
        double[] theta = start.Numbers(Expected) is { Length: > 3 } numbers ? numbers : throw start.Fault(Expected);
        return start.Blame(() => new ModelParameters(theta[0], theta[1], theta[2], theta[3..]));
    }
}
