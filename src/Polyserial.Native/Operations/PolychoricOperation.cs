using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>The correlation of two ordinal columns.</summary>
internal static class PolychoricOperation
{
    public static Work Prepare(Arguments arguments)
    {
        PolychoricOptions options = arguments.Polychoric();
        OrdinalColumn x = new(arguments["x"]);
        OrdinalColumn y = new(arguments["y"]);
        RowFacts.OnePerRow(arguments["y"], y.Codes, x.Codes.Length);
        var rows = RowFacts.Read(name => name == "cluster" ? default : arguments[name], x.Codes.Length);
        return new(
            job =>
            {
                TableColumn first = TableColumn.Of("x", x);
                TableColumn second = TableColumn.Of("y", y);
                MatrixData data = rows.With([first, second]);
                PolychoricFit fit = BadArgument.Blame($"{Setting.X} and {Setting.Y}", () =>
                    PolychoricCorrelation.Fit(data, options, job.Cancellation)
                );
                Fields fields = Describe(fit, options);
                fields.Add("n_dropped", x.Codes.Zip(y.Codes, Math.Min).Count(code => code == OrdinalColumn.Missing));
                AddMargin(fields, "x", fit.First, first.Levels);
                AddMargin(fields, "y", fit.Second, second.Levels);
                fields.Add(arguments.Syntax.Show(fit.Warnings).Fields);
                return fields;
            },
            x.IsSmall && y.IsSmall
        );
    }

    private static Fields Describe(PolychoricFit fit, PolychoricOptions options)
    {
        int rows = fit.First.Levels.Count;
        int columns = fit.Second.Levels.Count;
        int size = rows + columns - 1;
        double? Covariance(int i, int j) => fit.Covariance.Span[(i * size) + j];
        NumberGrid? Table(Func<PolychoricCell, double> read) =>
            fit.Cells.Count == 0 ? null : new(rows, columns, (i, j) => read(fit.Cells[(i * columns) + j]));

        return new()
        {
            { "estimator", options.Estimator.Name() },
            { "c", options.Estimator == CorrelationEstimator.Robust ? options.C ?? PolychoricOptions.UsualC : null },
            { "status", fit.Status.FieldName() },
            { "n", fit.N },
            { "rho", fit.Rho },
            { "se", fit.StandardError },
            { "ci", Fields.Ends(fit.Interval) },
            { "confidence", options.Confidence },
            { "p_value", fit.PValue },
            { "objective", fit.Objective },
            { "observed", Table(cell => cell.Observed) },
            { "expected", Table(cell => cell.Expected) },
            { "weights", Table(cell => cell.Weight) },
            { "residuals", Table(cell => cell.PearsonResidual) },
            { "covariance", fit.Covariance.IsEmpty ? null : new NumberGrid(size, size, Covariance) },
            { "limit", MatrixFields.LimitOf(options.Estimator, options.C) },
            { "correct", options.Correction },
        };
    }

    private static void AddMargin(Fields fields, string name, PolychoricMargin margin, string[] labels)
    {
        double[] OrUnknown(IReadOnlyList<double> values) =>
            values.Count > 0 ? [.. values] : Fields.Unknown(margin.Levels.Count - 1);

        fields.Add(name + "_levels", margin.Levels.Select(rank => labels[rank]).ToArray());
        fields.Add(name + "_thresholds", OrUnknown(margin.Thresholds));
        fields.Add(name + "_thresholds_se", OrUnknown(margin.ThresholdErrors));
    }
}
