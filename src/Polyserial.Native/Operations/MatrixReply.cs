using Polyserial.Engine;
using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>How a correlation matrix is handed to the host.</summary>
internal static class MatrixReply
{
    public static Fields Of(CorrelationMatrix matrix, TableColumn[] columns, Syntax syntax)
    {
        var shown = new ShownMatrix(matrix, syntax.Word);
        return new()
        {
            MatrixFields.OfOptions.Record(Outlet.Host, matrix.Options),
            { "names", matrix.Names.ToArray() },
            { "kinds", Array.ConvertAll(columns, own => own.Column.IsOrdinal ? "ordinal" : own.Column.IsCovariate ? "covariate" : "continuous") },
            { "levels", Array.ConvertAll(columns, own => own.Levels) },
            MatrixFields.OfMatrix.Record(Outlet.Host, shown),
            { "pairs", MatrixFields.OfPair(matrix.Options).Table(shown.Pairs) },
            { "rows", matrix.Rows.Count == 0 ? null : MatrixFields.OfRow.Table(matrix.Rows) },
            { "screened_rows", matrix.ScreenedRows.Select(row => (long)row).ToArray() },
            { "draws", matrix.Options.Resamples == 0 ? null : Draws(matrix) },
            syntax.Show(matrix.Warnings).Fields,
        };
    }

    private static NumberGrid Draws(CorrelationMatrix matrix) =>
        new(matrix.Options.Resamples, matrix.Pairs.Count, (draw, pair) => matrix.Pairs[pair].Bootstrap?.Draws.Span[draw]);
}
