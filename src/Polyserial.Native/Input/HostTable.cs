using Polyserial.Data;
using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>The rows of one group, or all rows. A level has the same code in every group.</summary>
/// <param name="Name">Null without groups.</param>
/// <param name="Data">Its columns, weights and clusters.</param>
/// <param name="Rows">Where each of its rows is in the host's table, from 1.</param>
/// <param name="Warnings">What Data has to say of its rows and columns.</param>
internal sealed record HostGroup(string? Name, MatrixData Data, int[] Rows, IReadOnlyList<Warning> Warnings);

/// <summary>The host's table of named columns, read by Data's rules.</summary>
internal sealed class HostTable(TableVariables table, RowFacts vectors, string? only)
{
    private const string NeedsColumns = "must have at least two columns, each with a name.";

    /// <summary>The columns in use, over all rows, with the levels that occur.</summary>
    public Variable[] Variables => table.InUse;

    /// <summary>The column whose groups are all wanted; null where there is one result.</summary>
    public string? By => only is null ? table.Groups[0].Column : null;

    public int RowCount => table.RowCount;

    public IReadOnlyList<Warning> Warnings => table.Warnings;

    public IEnumerable<ColumnSummary> LeftOut => table.Summaries.Where(column => column.IsLeftOut);

    /// <summary>Made on demand.</summary>
    public IEnumerable<HostGroup> Groups => only is null ? table.Groups.Select(Gather) : [Gather(Find(only))];

    /// <summary>How many clusters have rows in more than one of the groups that are wanted.</summary>
    public int CountSharedClusters()
    {
        int[] ids = table.Design.ClusterIds ?? vectors.Clusters;
        IEnumerable<int> ClustersOf(RowGroup group) =>
            group.Rows.Where(row => table.Design.Admits(row - 1)).Select(row => ids[row - 1]).Distinct();

        return By is null || ids.Length == 0
            ? 0
            : table.Groups.SelectMany(ClustersOf).CountBy(id => id).Count(cluster => cluster.Value > 1);
    }

    /// <summary>Checks the arguments. The columns are copied later, by the job's own thread.</summary>
    public static Func<Job, HostTable> Prepare(Arguments arguments)
    {
        Argument data = arguments["data"];
        string[] names = (arguments["names"] with { Name = "data" }).Words(NeedsColumns) ?? [];
        if (data.Raw.Type != RawType.List || data.Raw.Length < 2 || names.Length != data.Raw.Length)
        {
            throw data.Fault(NeedsColumns);
        }

        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw data.Fault($"has several columns called \"{repeated}\". Rename them.");
        }

        Argument ColumnAt(int index) => new("data", data.Raw.As<RawValue>()[index], names[index]);
        int rowCount = CountRows([.. Enumerable.Range(0, names.Length).Select(ColumnAt)]);
        VariableOptions options = ReadOptions(arguments);
        Argument group = arguments["group"];
        string? only = group.IsGiven ? string.Join(',', ValueLists.Values(group)) : null;
        Argument IfVector(string name) => arguments[name].Raw.Type == RawType.Text ? default : arguments[name];
        var vectors = RowFacts.Read(IfVector, rowCount);
        BadArgument.ThrowIf(
            vectors.Weights is not null && (options.Frequencies ?? options.SamplingWeights) is not null,
            $"Give either {Setting.Frequencies} or {Setting.SamplingWeights}, not both."
        );
        return job =>
        {
            MemoryColumn Fetch(int index, int rows)
            {
                using Job.Loan loan = job.Borrow();
                return new HostColumn(ColumnAt(index)).Copy(rows);
            }

            var warnings = new List<Warning>();
            return new(new(new MemoryTable(names, rowCount, Fetch, warnings), options, warnings), vectors, only);
        };
    }

    private static MatrixColumn ColumnOf(Variable variable, int[] rows) =>
        variable switch
        {
            OrdinalVariable y => MatrixColumn.Ordinal(y.Name, RowDesign.Gather(y.Codes, rows), -1, y.Levels),
            ContinuousVariable { IsCovariate: true } x =>
                MatrixColumn.Covariate(x.Name, RowDesign.Gather(x.Values, rows)),
            _ => MatrixColumn.Continuous(variable.Name, RowDesign.Gather(((ContinuousVariable)variable).Values, rows)),
        };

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
        string? IfNamed(Setting option) =>
            arguments[option].Raw.Type == RawType.Text ? OneName(arguments[option]) : null;
        return new()
        {
            ForColumns = true,
            KeepsNumbers = true,
            X = [.. Names(Setting.Continuous).Distinct()],
            Y = [.. Names(Setting.Ordinal).Distinct()],
            Covariates = Names(Setting.Covariates),
            By = OneName(arguments[Setting.By]),
            Frequencies = IfNamed(Setting.Frequencies),
            SamplingWeights = IfNamed(Setting.SamplingWeights),
            Cluster = IfNamed(Setting.Clusters),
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

    private RowGroup Find(string name) =>
        Array.Find(table.Groups, group => group.Name == name)
        ?? throw BadArgument.Of($"`group` is \"{name}\", which is no group of {Setting.By}.");

    /// <summary>Rows that a vector gives no weight stay in place, since a seed draws rows by their position.</summary>
    private HostGroup Gather(RowGroup group)
    {
        RowDesign named = table.Design;
        int[] rows = Array.FindAll(group.Rows, row => named.Admits(row - 1));
        T[] Of<T>(T[] vector) => vector.Length == 0 ? [] : RowDesign.Gather(vector, rows);
        var data = new MatrixData(Variables.Select(variable => ColumnOf(variable, rows)))
        {
            Frequencies = named.Frequencies(rows) ?? Of(vectors.Frequencies),
            SamplingWeights = named.SamplingWeights(rows) ?? Of(vectors.SamplingWeights),
            Clusters = named.Clusters(rows) ?? Of(vectors.Clusters),
            RowNumbers = rows,
        };
        RowDesign counted = vectors.Weights is null ? named : vectors.Design with { ClusterIds = named.ClusterIds };
        return new(group.Name, data, rows, ColumnGroup.Of(table, group, counted).Warnings);
    }
}
