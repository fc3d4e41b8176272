using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;
using Polyserial.Shared;

namespace Polyserial.Native.Operations;

/// <summary>How a polyserial fit is handed to the host.</summary>
internal static class FitFields
{
    /// <summary>The figures that a single fit and a row of a batch have in common.</summary>
    public static readonly (string Name, Func<FitResult, double?> Read)[] Figures =
    [
        ("rho", fit => fit.Estimate?.Rho),
        ("se", fit => fit.StandardErrors?.Rho),
        ("p_value", fit => fit.PValue),
        ("mu", fit => fit.Estimate?.Mu),
        ("sigma2", fit => fit.Estimate?.Sigma2),
        ("point_polyserial", fit => fit.PointPolyserial),
        ("objective", fit => fit.Objective),
    ];

    public static Fields Of(FitResult fit, OrdinalColumn y, Transform transform)
    {
        Fields fields = new()
        {
            { "estimator", NameOf(fit.Estimator) },
            { "alpha", fit.Estimator.Alpha },
            { "transform", transform == Transform.None ? "none" : transform.ChoiceName() },
            { "status", fit.Status.FieldName() },
            { "n", fit.N },
            { "n_dropped", fit.Dropped },
            { "levels", fit.Levels.Select(y.Label).ToArray() },
            { "ci", Ends(fit.Interval) },
            { "confidence", fit.Options.Confidence },
            { "is_interval_widened", fit.IsIntervalWidened },
            { "n_clusters", (object?)fit.ClusterCount },
            { "thresholds", fit.Estimate?.Thresholds.ToArray() ?? Unknown(fit.Levels.Count - 1) },
            { "covariance", ColumnMajor.Of(fit.StandardErrors?.GetCovariance()) },
        };
        foreach ((string name, Func<FitResult, double?> read) in Figures)
        {
            fields.Add(name, read(fit));
        }

        return fields.WithWarnings(fit.CodedWarnings);
    }

    public static double[] Ends(Interval? interval) => interval is { } ends ? [ends.Lower, ends.Upper] : Unknown(2);

    public static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, Math.Max(count, 0))];

    /// <summary>The name by which the host asks for an estimator.</summary>
    public static string NameOf(Estimator estimator) => estimator.Alpha > 0 ? "robust" : estimator.Name;
}
