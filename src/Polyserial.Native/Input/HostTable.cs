using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>The host's table of named columns, read by Data's rules.</summary>
internal sealed class HostTable
{
    public const string NeedsColumns = "must have at least two columns, each with a name.";

    private readonly Argument[] _columns;
    private readonly VariableOptions _options;
    private readonly RowColumns _all;
    private readonly string? _only;

    /// <summary>Checks the arguments. The columns are copied later, by the job's own thread.</summary>
    /// <param name="arguments">The call's arguments.</param>
    /// <param name="columns">Those of one data set in a batch; null for the table in <c>data</c>.</param>
    public HostTable(Arguments arguments, Argument[]? columns = null)
    {
        _columns = columns ?? ColumnsOf(arguments);
        if (_columns.Length < 2)
        {
            throw arguments["data"].Fault(NeedsColumns);
        }

        if (_columns.CountBy(own => own.Column!).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw arguments["data"].Fault($"has several columns called \"{repeated}\". Rename them.");
        }

        RowCount = CountRows(_columns);
        _all = new(_columns, RowCount, name => arguments[name], takesNames: true);
        _options = _all.Complete(ReadOptions(arguments));
        _only = arguments["group"] is { IsGiven: true } group ? string.Join(',', ValueLists.Values(group)) : null;
    }

    public int RowCount { get; }

    public string[] Names => Array.ConvertAll(_columns, column => column.Column!);

    public int ColumnCount => _columns.Length;

    /// <summary>Whether there is a result for each group.</summary>
    public bool HasGroups => _options.By.Length > 0 && _only is null;

    public MemoryTable Open(Job? job, List<Warning> warnings) => _all.Open(RowCount, job, warnings);

    public LoadedColumns Read(Job? job)
    {
        var warnings = new List<Warning>();
        var table = new TableVariables(Open(job, warnings), _options, warnings);
        return new(table, _options, path: null, table.Design);
    }

    /// <summary>All groups, or the one that was named.</summary>
    public IEnumerable<ColumnGroup> GroupsOf(LoadedColumns input) =>
        _only is null
            ? input.Groups
            :
            [
                input.Groups.FirstOrDefault(group => group.Group == _only)
                    ?? throw BadArgument.Of($"`group` is \"{_only}\", which is no group of {Setting.By}."),
            ];

    /// <summary>The arguments that name each of these columns as of its kind.</summary>
    public static Fields Naming(IEnumerable<(string Name, string Kind)> columns)
    {
        string[] Named(string kind) => [.. from column in columns where column.Kind == kind select column.Name];
        return new()
        {
            { "ordinal", Named("ordinal") },
            { "continuous", Named("continuous") },
            { "covariates", Named("covariate") },
        };
    }

    private static Argument[] ColumnsOf(Arguments arguments)
    {
        RawValue data = arguments["data"].Raw;
        string[] names = (arguments["names"] with { Name = "data" }).Words(NeedsColumns) ?? [];
        return data.Type == RawType.List && names.Length == data.Length
            ? [.. names.Select((name, index) => new Argument("data", data.As<RawValue>()[index], name))]
            : [];
    }

    private static int CountRows(Argument[] columns)
    {
        Argument[] usable = Array.FindAll(columns, column => !new HostColumn(column).IsUnusable);
        int rows = new HostColumn(usable.FirstOrDefault(columns[0])).CountRows();
        Array.ForEach(usable, column => RowFacts.CheckOnePerRow(column, new HostColumn(column).CountRows(), rows));
        return rows;
    }

    private static VariableOptions ReadOptions(Arguments arguments)
    {
        string[] Names(Setting option) =>
            arguments[option].Raw.Length == 0 ? [] : arguments[option].Words("must hold names of columns.")!;
        return new()
        {
            ForColumns = true,
            KeepsNumbers = true,
            X = [.. Names(Setting.Continuous).Distinct()],
            Y = [.. Names(Setting.Ordinal).Distinct()],
            Covariates = Names(Setting.Covariates),
            By = Names(Setting.By),
            Imputation = OneName(arguments[Setting.Imputation]),
            Lists = ValueLists.Read(arguments),
        };
    }

    private static string? OneName(Argument argument) =>
        argument.Words("must be one name.") switch
        {
            null => null,
            [string name] => name,
            _ => throw argument.Fault("must be one name."),
        };
}
