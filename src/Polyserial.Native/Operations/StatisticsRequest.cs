using Polyserial.Data;
using Polyserial.Native.Input;

namespace Polyserial.Native.Operations;

/// <summary>What a model uses of a matrix's table, and the reply with its statistics.</summary>
internal sealed class StatisticsRequest(Arguments arguments)
{
    private readonly string[]? _variables = Names(arguments["variables"]);
    private readonly string[]? _predictors = Names(arguments["predictors"]);
    private readonly double[]? _screened = arguments["screened_rows"] is { IsGiven: true, Raw.Length: 0 }
        ? []
        : arguments["screened_rows"].Numbers();
    private readonly Syntax _syntax = arguments.Syntax;

    public Fields Reply(HostTable table, MatrixOptions options, CancellationToken cancellation)
    {
        HostGroup[] groups = [.. table.Groups];
        ModelStatistics[] models = StatisticsFields.Fit(
            Array.ConvertAll(groups, group => (group.Name, group.Data, ScopeIn(group))),
            options,
            cancellation
        );
        Fields Record(ModelStatistics model, HostGroup group)
        {
            ModelColumn[] columns = [.. model.Variables, .. model.Predictors];
            return new()
            {
                StatisticsFields.Record(Outlet.Host, model),
                { "values", new NumberGrid(group.Rows.Length, columns.Length, (i, j) => columns[j].Values.Span[i]) },
                { "rows", Array.ConvertAll(group.Rows, row => row - 1L) },
                { "row_count", table.RowCount },
            };
        }

        Fields[] records = [.. models.Zip(groups, Record)];
        Fields reply = table.By is null ? records[0] : new() { { "groups", records } };
        reply.Add(_syntax.Show([.. models.SelectMany(model => model.Warnings), .. IfClustersAreShared(table)]).Fields);
        return reply;
    }

    private static IEnumerable<Warning> IfClustersAreShared(HostTable table)
    {
        if (table.CountSharedClusters() is > 0 and int shared)
        {
            Phrase text =
                $"{shared:N0} of the clusters have rows in several groups, but a model takes groups for independent. "
                + $"Each group's own standard errors are right; tests that compare groups are not, and usually miss "
                + $"differences. To compare, make the group a predictor{Remedy.Aside(Setting.Covariates, table.By!)}.";
            yield return new Warning("clusters_span_groups", text);
        }
    }

    private static string[]? Names(Argument argument) =>
        argument is { IsGiven: true, Raw.Length: 0 } ? [] : argument.Words("must hold names of columns.");

    private ModelScope ScopeIn(HostGroup group)
    {
        string[] all = [.. group.Data.Columns.Select(column => column.Name)];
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
                : [.. Enumerable.Range(0, group.Rows.Length).Where(row => screened.Contains(group.Rows[row] - 1))],
        };
    }
}
