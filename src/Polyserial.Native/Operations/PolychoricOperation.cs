using Polyserial.Data.Variables;
using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>The correlation of two ordinal columns.</summary>
internal static class PolychoricOperation
{
    public static Work Prepare(Arguments arguments)
    {
        PolychoricOptions options = arguments.Polychoric();
        HostPair pair = HostPair.Of(arguments) with { Find = name => name == "cluster" ? default : arguments[name] };
        var (x, y, rows, warnings) = pair.AsOrdinal(ValueLists.Read(arguments));
        return new(
            job =>
            {
                var data = new MatrixData(ColumnOf(x), ColumnOf(y))
                {
                    Frequencies = rows.Frequencies,
                    SamplingWeights = rows.SamplingWeights,
                };
                PolychoricFit fit = BadArgument.Blame($"{Setting.X} and {Setting.Y}", () =>
                    PolychoricCorrelation.Fit(data, options, job.Cancellation)
                );
                Fields fields = Describe(fit, options);
                fields.Add("n_dropped", x.Codes.Zip(y.Codes, Math.Min).Count(code => code < 0));
                AddMargin(fields, fit.First, x);
                AddMargin(fields, fit.Second, y);
                fields.Add(arguments.Syntax.Show([.. warnings, .. fit.Warnings]).Fields);
                return fields;
            },
            IsQuick: x.Codes.Length <= 10_000 && Math.Max(x.Levels.Length, y.Levels.Length) <= 13
        );
    }

    private static MatrixColumn ColumnOf(OrdinalVariable y) => MatrixColumn.Ordinal(y.Name, y.Codes, -1, y.Levels);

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
            { "estimator", options.Estimator.Kind.Name() },
            { "c", options.Estimator.Kind == EstimatorKind.Robust ? options.Estimator.C ?? PolychoricOptions.UsualC : null },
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
            { "limit", MatrixFields.LimitOf(options.Estimator) },
            { "correct", options.Correction },
        };
    }

    private static void AddMargin(Fields fields, PolychoricMargin margin, OrdinalVariable variable)
    {
        double[] OrUnknown(IReadOnlyList<double> values) =>
            values.Count > 0 ? [.. values] : Fields.Unknown(margin.Levels.Count - 1);

        string name = variable.Name;
        fields.Add(name + "_levels", margin.Levels.Select(rank => variable.Levels[rank]).ToArray());
        fields.Add(name + "_order", variable.Basis.FieldName());
        fields.Add(name + "_thresholds", OrUnknown(margin.Thresholds));
        fields.Add(name + "_thresholds_se", OrUnknown(margin.ThresholdErrors));
    }
}
