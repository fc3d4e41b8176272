using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;
using Polyserial.Shared;

namespace Polyserial.Native.Operations;

/// <summary>How a correlation matrix is handed to the host.</summary>
internal static class MatrixFields
{
    public static Fields Of(CorrelationMatrix matrix, TableColumn[] columns)
    {
        MatrixOptions options = matrix.Options;
        ColumnMajor Square(Func<int, double> diagonal, Func<PairFit, double?> entry) =>
            ColumnMajor.Of(columns.Length, columns.Length, (i, j) =>
                i == j ? diagonal(i) : entry(matrix.GetPair(i, j))
            );

        return new()
        {
            { "estimator", options.Estimator.Name() },
            { "alpha", options.Alpha },
            { "c", options.C },
            { "transform", options.Transform.ChoiceName() },
            { "confidence", options.Confidence },
            { "names", matrix.Names.ToArray() },
            { "kinds", Array.ConvertAll(columns, own => own.Column.IsOrdinal ? "ordinal" : "continuous") },
            { "levels", Array.ConvertAll(columns, own => (object)own.Levels) },
            { "n", matrix.N },
            { "correlation", ColumnMajor.Of(matrix.GetCorrelation()) },
            { "se", Square(_ => 0, pair => pair.StandardError) },
            { "counts", Square(j => matrix.ColumnCounts[j], pair => pair.N) },
            { "pairs", Pairs(matrix) },
            { "smallest_eigenvalue", matrix.SmallestEigenvalue },
            { "repaired", ColumnMajor.Of(matrix.GetRepaired()) },
            { "largest_change", matrix.LargestChange },
            { "rows", matrix.Rows.Count == 0 ? null : Rows(matrix.Rows) },
            { "screened_rows", matrix.ScreenedRows.Select(row => (long)row).ToArray() },
            { "resamples", options.Resamples },
            { "seed", (object?)options.Seed },
            { "draws", options.Resamples == 0 ? null : Draws(matrix) },
            { "warnings", matrix.Warnings.Select(warning => Advice.Extend(warning.Message)).ToArray() },
            { "warning_codes", matrix.Warnings.Select(warning => warning.Code).ToArray() },
        };
    }

    private static Fields Pairs(CorrelationMatrix matrix)
    {
        T[] Each<T>(Func<PairFit, T> read) => [.. matrix.Pairs.Select(read)];
        double[] Figures(Func<PairFit, double?> read) => Each(pair => read(pair) ?? double.NaN);

        Fields table = new()
        {
            { "first", Each(pair => matrix.Names[pair.First]) },
            { "second", Each(pair => matrix.Names[pair.Second]) },
            { "kind", Each(pair => pair.Kind.FieldName()) },
            { "status", Each(pair => pair.Status.FieldName()) },
            { "n", Each(pair => pair.N) },
            { "rho", Figures(pair => pair.Rho) },
            { "se", Figures(pair => pair.StandardError) },
            { "ci_lower", Figures(pair => pair.Interval?.Lower) },
            { "ci_upper", Figures(pair => pair.Interval?.Upper) },
            { "p_value", Figures(pair => pair.PValue) },
        };
        if (matrix.Options.Resamples > 0)
        {
            table.Add("bootstrap_se", Figures(pair => pair.Bootstrap?.StandardError));
            table.Add("percentile_lower", Figures(pair => pair.Bootstrap?.Percentile?.Lower));
            table.Add("percentile_upper", Figures(pair => pair.Bootstrap?.Percentile?.Upper));
        }

        table.Add("warning_codes", Each(pair => string.Join(' ', pair.Warnings.Select(own => own.Code).Distinct())));
        return table;
    }

    private static Fields Rows(IReadOnlyList<RowFit> rows) =>
        new()
        {
            { "values", rows.Select(row => (long)row.Values).ToArray() },
            { "misfit", rows.Select(row => row.Misfit).ToArray() },
            { "p_value", rows.Select(row => row.PValue).ToArray() },
        };

    private static ColumnMajor Draws(CorrelationMatrix matrix) =>
        ColumnMajor.Of(matrix.Options.Resamples, matrix.Pairs.Count, (draw, pair) =>
            matrix.Pairs[pair].Bootstrap?.Draws.Span[draw]
        );
}
