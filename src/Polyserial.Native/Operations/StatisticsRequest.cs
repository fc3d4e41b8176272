using Polyserial.Engine;
using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>What a model uses of a matrix's table, and the reply with its statistics.</summary>
internal sealed class StatisticsRequest(Arguments arguments)
{
    private const string HoldsNames = "must hold names of columns.";

    private readonly string[]? _variables = Names(arguments["variables"]);
    private readonly string[]? _predictors = Names(arguments["predictors"]);
    private readonly double[]? _screened = arguments["screened_rows"] is { IsGiven: true, Raw.Length: 0 }
        ? []
        : arguments["screened_rows"].Numbers();
    private readonly Syntax _syntax = arguments.Syntax;

    /// <param name="groups">Each group's name, its table, and its rows' positions among all of the caller's.</param>
    /// <param name="rowCount">The number of the caller's rows.</param>
    /// <param name="options">How the matrix was fitted.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Fields Reply(
        IReadOnlyList<(string? Name, MatrixData Data, int[] Rows)> groups,
        int rowCount,
        MatrixOptions options,
        CancellationToken cancellation
    )
    {
        ModelStatistics[] models = StatisticsFields.Fit(
            [.. groups.Select(group => (group.Name, group.Data, ScopeIn(group.Data, group.Rows)))],
            options,
            cancellation
        );
        Fields Record(ModelStatistics model, int group)
        {
            ModelColumn[] columns = [.. model.Variables, .. model.Predictors];
            int[] rows = groups[group].Rows;
            return new()
            {
                StatisticsFields.Record(Outlet.Host, model),
                { "values", new NumberGrid(rows.Length, columns.Length, (row, j) => columns[j].Values.Span[row]) },
                { "rows", Array.ConvertAll(rows, row => (long)row) },
                { "row_count", rowCount },
            };
        }

        Fields[] records = [.. models.Select(Record)];
        Fields reply = groups[0].Name is null ? records[0] : new() { { "groups", records } };
        reply.Add(_syntax.Show([.. models.SelectMany(model => model.Warnings)]).Fields);
        return reply;
    }

    private static string[]? Names(Argument argument) =>
        argument is { IsGiven: true, Raw.Length: 0 } ? [] : argument.Words(HoldsNames);

    private ModelScope ScopeIn(MatrixData data, int[] rows)
    {
        string[] all = [.. data.Columns.Select(column => column.Name)];
        int[]? Find(string argument, string[]? names)
        {
            string? unknown = names?.Except(all).FirstOrDefault();
            BadArgument.ThrowIf(unknown is not null, $"`{argument}` names \"{unknown}\", which is not in the matrix.");
            return names is null ? null : Array.ConvertAll(names, name => Array.IndexOf(all, name));
        }

        HashSet<double>? screened = _screened?.ToHashSet();
        return new()
        {
            Variables = Find("variables", _variables),
            Predictors = Find("predictors", _predictors),
            ScreenedRows = screened is null
                ? null
                : [.. Enumerable.Range(0, rows.Length).Where(row => screened.Contains(rows[row]))],
        };
    }
}
