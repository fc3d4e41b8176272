using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Output;

/// <summary>
/// A matrix for programs. With <c>--by</c>, its JSON fields stand in each object of <c>groups</c>, and each CSV table
/// starts with a column for the group.
/// </summary>
internal static class MatrixRecords
{
    public static void WriteJson(TextWriter output, LoadedColumns input, List<MatrixResult> results, Warning[] ofModels)
    {
        Warning[] ofFile = [.. input.CodedWarnings, .. ofModels];
        Fields OfGroup(MatrixResult result) => new() { { "group", result.Group.Group }, RecordOf(result, []) };
        Fields fields = MatrixFields.OfOptions.Record(Outlet.Json, results[0].Matrix.Options);
        fields.Add("columns_left_out", MatrixTables.Unused(input).Select(column => column.Name));
        if (results[0].Group.Group is null)
        {
            fields.Add(RecordOf(results[0], ofFile));
        }
        else
        {
            fields.Add("groups", results.Select(OfGroup));
            fields.Add(ShownWarnings.Of(ofFile, results[0].Word).Fields);
        }

        JsonOutput.Write(output, fields);
    }

    public static void WriteSquare(TextWriter output, List<MatrixResult> results)
    {
        IReadOnlyList<string> names = results[0].Matrix.Names;
        Write<int>(output, results, _ => Enumerable.Range(0, names.Count), result =>
            [
                new("variable", row => names[row]),
                .. names.Select((name, column) =>
                    new Field<int>(name, row => row == column ? 1 : result.Matrix.GetPair(row, column).Rho)
                ),
            ]
        );
    }

    public static void WritePairs(TextWriter output, List<MatrixResult> results) =>
        Write<ShownPair>(output, results, result => result.Pairs, result =>
            [.. MatrixFields.OfPair(result.Matrix.Options).Columns(Outlet.Csv)]
        );

    public static void WriteRows(TextWriter output, List<MatrixResult> results) =>
        Write<int>(output, results, result => Enumerable.Range(0, result.Matrix.Rows.Count), result =>
        {
            HashSet<int> screened = [.. result.Matrix.ScreenedRows];
            List<Field<int>> columns =
            [
                new("row", row => result.Group.Rows[row]),
                .. from column in MatrixFields.OfRow.Columns(Outlet.Csv)
                select column.Within<int>(row => result.Matrix.Rows[row]),
            ];
            columns.Insert(4, new("screened", row => screened.Contains(row) ? 1 : 0));
            return columns;
        });

    public static void WriteDraws(TextWriter output, List<MatrixResult> results) =>
        Write<int>(output, results, result => Enumerable.Range(0, result.Matrix.Options.Resamples), result =>
            [
                new("resample", resample => resample + 1),
                .. from pair in result.Matrix.Pairs
                select new Field<int>(MatrixSentences.NameOf(result.Matrix, pair), i => pair.Bootstrap?.Draws.Span[i]),
            ]
        );

    private static Fields RecordOf(MatrixResult result, IEnumerable<Warning> ofFile)
    {
        Fields Variable(string name, int column) =>
            new()
            {
                { "name", name },
                { "kind", result.KindOf(column) },
                { "levels", result.LevelsOf(column) },
            };

        FieldList<ShownPair> ofPair = MatrixFields.OfPair(result.Matrix.Options);
        Warning[] warnings = [.. ofFile, .. result.Group.Warnings, .. result.Matrix.Warnings];
        return new()
        {
            { "variables", result.Matrix.Names.Select(Variable) },
            MatrixFields.OfMatrix.Record(Outlet.Json, result),
            { "pairs", result.Pairs.Select(pair => ofPair.Record(Outlet.Json, pair)) },
            { "screened_rows", result.ScreenedRows },
            { "model_statistics", result.Statistics is { } model ? StatisticsFields.Record(Outlet.Json, model) : null },
            ShownWarnings.Of(warnings, result.Word).Fields,
        };
    }

    private static void Write<T>(
        TextWriter output,
        List<MatrixResult> results,
        Func<MatrixResult, IEnumerable<T>> rowsOf,
        Func<MatrixResult, List<Field<T>>> columnsOf
    )
    {
        foreach ((int index, MatrixResult result) in results.Index())
        {
            List<Field<T>> columns = columnsOf(result);
            if (result.Group.Group is { } group)
            {
                columns.Insert(0, new("group", _ => group));
            }

            CsvRecords.Write(output, columns, rowsOf(result), hasHeader: index == 0);
        }
    }
}
