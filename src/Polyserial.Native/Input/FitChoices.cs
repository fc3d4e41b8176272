namespace Polyserial.Native.Input;

/// <summary>The estimators and options that a call names.</summary>
internal sealed record FitChoices(Estimator[] Estimators, FitOptions Options, Transform Transform)
{
    /// <param name="arguments">The call's arguments.</param>
    /// <param name="isBatch">A batch takes several estimators, and diagnoses only on request.</param>
    public static FitChoices Read(Arguments arguments, bool isBatch)
    {
        Estimator[] estimators = arguments.Estimators(usualAlphas: [Estimator.UsualAlpha]);
        BadArgument.ThrowIf(
            !isBatch && estimators.Length > 1,
            $"{Setting.Alpha} and {Setting.Estimator} must each be one value here. A batch takes several."
        );
        bool diagnose = arguments.Switch(Setting.Diagnose) ?? !isBatch;
        return new(estimators, arguments.Fit(estimators, diagnose), arguments.Transform());
    }

    public FitRequest For(DataSet data)
    {
        Options.Validate(Estimators, data);
        return new(data.Transformed(Transform), Estimators, Options);
    }
}
