using Polyserial.Data.Variables;

namespace Polyserial.Operations;

/// <summary>Two ordinal columns, with their weights, their clusters and Data's warnings.</summary>
internal sealed record OrdinalPair(
    OrdinalVariable X,
    OrdinalVariable Y,
    RowDesign Rows,
    int[] Clusters,
    Warning[] Warnings
)
{
    /// <summary>Whether even a hard fit takes only milliseconds.</summary>
    public bool IsSmall => X.Codes.Length <= 10_000 && Math.Max(X.Levels.Length, Y.Levels.Length) <= 13;
}

/// <summary>The correlation of two ordinal columns.</summary>
internal static class PolychoricOperation
{
    public static Fields Fit(
        OrdinalPair pair,
        PolychoricOptions options,
        Func<Phrase, string> word,
        CancellationToken cancellation
    )
    {
        var data = new MatrixData(MatrixOperation.ColumnOf(pair.X), MatrixOperation.ColumnOf(pair.Y))
        {
            Frequencies = pair.Rows.AreFrequencies ? pair.Rows.Weights : null,
            SamplingWeights = pair.Rows.AreFrequencies ? null : pair.Rows.Weights,
            Clusters = pair.Clusters,
        };
        PolychoricFit fit = BadArgument.Blame($"{Setting.X} and {Setting.Y}", () =>
            PolychoricCorrelation.Fit(data, options, cancellation)
        );
        Fields fields = Describe(fit, options);
        fields.Add("n_dropped", CountIncomplete(pair.X.Codes, pair.Y.Codes));
        fields.Add("n_clusters", pair.Clusters.Length == 0 ? null : (object)CountClusters(pair));
        List<string> parameters = ["rho"];
        AddMargin(fields, fit.First, pair.X, parameters);
        AddMargin(fields, fit.Second, pair.Y, parameters);
        fields.Add("parameters", parameters.ToArray());
        fields.Add(ShownWarnings.Of([.. pair.Warnings, .. fit.Warnings], word).Fields);
        fields.Add("kept", KeptIntervals.Of(options.Interval, [fit.Inference]));
        return fields;
    }

    private static int CountIncomplete(int[] x, int[] y)
    {
        int count = 0;
        for (int row = 0; row < x.Length; row++)
        {
            count += (x[row] | y[row]) < 0 ? 1 : 0;
        }

        return count;
    }

    private static int CountClusters(OrdinalPair pair) =>
        pair
            .Clusters.Where((_, row) => (pair.X.Codes[row] | pair.Y.Codes[row]) >= 0 && pair.Rows.Weights?[row] != 0)
            .Distinct()
            .Count();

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
            { "c", options.Estimator is { Kind: EstimatorKind.Robust } own ? own.C ?? PolychoricOptions.UsualC : null },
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

    private static void AddMargin(
        Fields fields,
        PolychoricMargin margin,
        OrdinalVariable variable,
        List<string> parameters
    )
    {
        double[] OrUnknown(IReadOnlyList<double> values) =>
            values.Count > 0 ? [.. values] : Fields.Unknown(margin.Levels.Count - 1);

        string name = variable.Name;
        string[] levels = [.. margin.Levels.Select(rank => variable.Levels[rank])];
        for (int k = 1; k < levels.Length; k++)
        {
            parameters.Add(string.Concat([name, ": ", levels[k - 1], "|", levels[k]]));
        }

        fields.Add(name + "_levels", levels);
        fields.Add(name + "_order", variable.Basis.FieldName());
        fields.Add(name + "_thresholds", OrUnknown(margin.Thresholds));
        fields.Add(name + "_thresholds_se", OrUnknown(margin.ThresholdErrors));
    }
}
