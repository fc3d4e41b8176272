using Polyserial.Data;
using Polyserial.Data.Variables;
using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>How a table's correlation matrices are handed to the host.</summary>
internal sealed class MatrixReply(HostTable table, Syntax syntax)
{
    private const int MostGroupsInFull = 3;

    private readonly List<Warning> _ofInput = [.. table.Warnings];
    private readonly WarningDigest _ofGroups = new("groups", MostGroupsInFull, "Each has its own warnings. ");

    /// <summary>What the groups so far have in common, and all of their warnings.</summary>
    public Fields OfAll => new() { OfColumns, Show(_ofInput, _ofGroups.Warnings) };

    private Fields OfColumns =>
        new()
        {
            { "names", Array.ConvertAll(table.Variables, variable => variable.Name) },
            { "kinds", Array.ConvertAll(table.Variables, KindOf) },
            { "levels", Array.ConvertAll(table.Variables, LevelsOf) },
            { "orders", Array.ConvertAll(table.Variables, own => (own as OrdinalVariable)?.Basis.FieldName()) },
            { "left_out", LeftOut([.. table.LeftOut]) },
        };

    public Fields Of(HostGroup group, CorrelationMatrix matrix)
    {
        _ofInput.AddRange(group.Warnings);
        foreach (Warning warning in matrix.Warnings)
        {
            _ofGroups.Add(warning.Code, group.Name, [$"{table.By} = {group.Name}: " + warning.Text]);
        }

        var shown = new ShownMatrix(matrix, syntax.Word);
        return new()
        {
            MatrixFields.OfOptions.Record(Outlet.Host, matrix.Options),
            OfColumns,
            MatrixFields.OfMatrix.Record(Outlet.Host, shown),
            { "pairs", MatrixFields.OfPair(matrix.Options).Table(shown.Pairs) },
            { "rows", matrix.Rows.Count == 0 ? null : MatrixFields.OfRow.Table(InPlace(matrix.Rows, group.Rows)) },
            { "screened_rows", matrix.ScreenedRows.Select(row => group.Rows[row] - 1L).ToArray() },
            { "draws", matrix.Options.Resamples == 0 ? null : Draws(matrix) },
            Show(table.Warnings.Concat(group.Warnings), matrix.Warnings),
        };
    }

    private static string KindOf(Variable variable) =>
        variable switch
        {
            OrdinalVariable => "ordinal",
            ContinuousVariable { IsCovariate: true } => "covariate",
            _ => "continuous",
        };

    private static string[] LevelsOf(Variable variable) =>
        (variable as OrdinalVariable)?.Levels ?? ((ContinuousVariable)variable).DummyLabels ?? [];

    private static NumberGrid Draws(CorrelationMatrix matrix) =>
        new(matrix.Options.Resamples, matrix.Pairs.Count, (draw, pair) =>
            matrix.Pairs[pair].Bootstrap?.Draws.Span[draw]
        );

    /// <summary>One for each row of the host's table.</summary>
    private RowFit[] InPlace(IReadOnlyList<RowFit> fits, int[] rows)
    {
        RowFit[] all = [.. Enumerable.Repeat(new RowFit(0, double.NaN, double.NaN), table.RowCount)];
        for (int i = 0; i < rows.Length; i++)
        {
            all[rows[i] - 1] = fits[i];
        }

        return all;
    }

    private Fields LeftOut(ColumnSummary[] columns) =>
        new()
        {
            { "name", Array.ConvertAll(columns, column => column.Name) },
            { "kind", Array.ConvertAll(columns, column => column.Kind.FieldName()) },
            { "detail", Array.ConvertAll(columns, column => syntax.Word(column.Detail)) },
            { "advice", Array.ConvertAll(columns, column => column.Advice is { } advice ? syntax.Word(advice) : null) },
        };

    private Fields Show(IEnumerable<Warning> ofInput, IEnumerable<Warning> ofEngine) =>
        syntax.Show([.. InputWarnings.Digest(ofInput, whereElse: ""), .. ofEngine]).Fields;
}
