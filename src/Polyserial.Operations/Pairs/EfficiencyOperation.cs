namespace Polyserial.Operations;

/// <summary>The efficiency of each α at a true model, or the α for each wanted efficiency.</summary>
internal static class EfficiencyOperation
{
    public static FieldList<(double Alpha, double Efficiency)> OfRow =>
        new() { { "alpha", row => row.Alpha }, { "efficiency", row => row.Efficiency } };

    /// <summary>Each α with its efficiency at the true model, computed as it is read.</summary>
    public static IEnumerable<(double Alpha, double Efficiency)> Rows(GivenOptions given)
    {
        double rho = given.Number(Setting.Rho) ?? 0.5;
        double[] thresholds = given.Numbers(Setting.Thresholds) ?? [-1.5, -0.5, 0.5, 1.5];
        double[]? alphas = given.Numbers(Setting.Alpha);
        double[]? targets = given.Numbers(Setting.Target);
        BadArgument.ThrowIf(
            alphas is not null && targets is not null,
            $"{Setting.Target} finds alpha. Give either it or {Setting.Alpha}."
        );

        Phrase model = $"{Setting.Rho} and {Setting.Thresholds}";
        ModelParameters truth = BadArgument.Blame(model, () => new ModelParameters(rho, 0, 1, thresholds));
        double AlphaFor(double target) =>
            BadArgument.Blame($"{Setting.Target}", () => Efficiency.AlphaFor(truth, target));
        return (targets?.Select(AlphaFor) ?? alphas ?? [0, 0.1, 0.25, 0.5, 0.75, 1]).Select(alpha =>
            (alpha, Efficiency.At(truth, alpha))
        );
    }
}
