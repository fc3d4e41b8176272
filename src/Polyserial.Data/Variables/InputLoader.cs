using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Reads the columns that the options call for, and checks everything that could stop a pair.</summary>
internal sealed class InputLoader
{
    private readonly VariableOptions _options;
    private readonly List<string> _warnings;
    private readonly LevelRules _rules;
    private readonly ColumnNames _names;
    private readonly ColumnRoles _roles;
    private readonly Column[] _columns;
    private readonly int _rowCount;

    public InputLoader(Table table, VariableOptions options, List<string> warnings)
    {
        (_options, _warnings) = (options, warnings);
        _rules = new LevelRules(options);
        _names = new ColumnNames(table.Header);
        _roles = new ColumnRoles(_names, options);
        _columns = new Column[_names.All.Count];
        Column[] read = table.Read(_roles.Requests, _names.All);
        for (int i = 0; i < read.Length; i++)
        {
            _columns[_roles.Requests[i].Index] = read[i];
        }

        _rowCount = read is [{ Cells.Length: > 0 } first, ..]
            ? first.Cells.Length
            : throw new InputException("The table has no data rows. It needs a row for each observation.");
    }

    public LoadedInput Load()
    {
        ColumnSummary[] summaries = _options.Named ? [] : [.. _columns.Select(Summarise)];
        ContinuousVariable[] xs =
        [
            .. Choose(_roles.X, ColumnKind.Continuous, summaries).Select(ContinuousVariable.From),
        ];
        OrdinalVariable[] ys =
        [
            .. Choose(_roles.Y, ColumnKind.Ordinal, summaries).Select(column => OrdinalVariable.From(column, _rules)),
        ];
        _rules.CheckAllUsed();
        RowGroup[] groups = _roles.By is { } by ? RowGroup.Split(_columns[by], _warnings) : RowGroup.Whole(_rowCount);
        long count = (long)xs.Length * ys.Length * groups.Length;
        return new LoadedInput
        {
            Pairs = Pairs(CreateMaker(), xs, ys, groups),
            PairCount =
                count <= Limits.Pairs
                    ? (int)count
                    : throw new InputException(
                        $"That makes {count:N0} pairs; the limit is {Limits.Pairs:N0}. Name fewer columns with --x and --y."
                    ),
            Named = _options.Named,
            Columns = [.. summaries.Where((column, i) => column.Kind != ColumnKind.Empty || !_names.IsUnnamed(i))],
            Warnings = _warnings,
        };
    }

    private static IEnumerable<Pair> Pairs(
        PairMaker maker,
        ContinuousVariable[] xs,
        OrdinalVariable[] ys,
        RowGroup[] groups
    ) => xs.SelectMany(x => ys.SelectMany(y => groups.Select(group => maker.Make(x, y, group))));

    private PairMaker CreateMaker()
    {
        bool areFrequencies = _options.Frequencies is not null;
        return new PairMaker(
            _roles.By is { } by ? _names.All[by] : null,
            _roles.Weight is { } weight ? NumericCells.Weights(_columns[weight], areFrequencies) : null,
            areFrequencies,
            _roles.Cluster is { } cluster ? Spellings.Of(_columns[cluster], int.MaxValue)!.Codes : null
        );
    }

    private ColumnSummary Summarise(Column column, int index) =>
        _roles.X.Contains(index) ? new(column.Name, ColumnKind.Continuous, "named by --x")
        : _roles.Y.Contains(index) ? new(column.Name, ColumnKind.Ordinal, "named by --y")
        : index == _roles.By ? new(column.Name, ColumnKind.Group, "named by --by")
        : index == _roles.Cluster ? new(column.Name, ColumnKind.Cluster, "named by --cluster")
        : index == _roles.Weight ? new(column.Name, ColumnKind.Weight, "weights the rows")
        : KindInference.Infer(column, _names.IsUnnamed(index), _rules, _warnings);

    private Column[] Choose(int[] named, ColumnKind kind, ColumnSummary[] summaries)
    {
        Column[] chosen =
            named.Length > 0
                ? Array.ConvertAll(named, index => _columns[index])
                : [.. _columns.Where((_, index) => summaries[index].Kind == kind)];
        if (chosen.Length > 0)
        {
            return chosen;
        }

        const int MostShown = 12;
        IEnumerable<string> kinds = summaries
            .Take(MostShown)
            .Select(column =>
                $"{Labels.Quote(column.Name)} is {column.Kind.ToString().ToLowerInvariant()} ({column.Detail})"
            );
        string wanted = kind == ColumnKind.Continuous ? "continuous" : "ordinal";
        throw new InputException(
            string.Join(
                ' ',
                [
                    $"No column looks {wanted}: {string.Join(", ", kinds)}{(summaries.Length > MostShown ? ", ..." : "")}.",
                    "Name the columns with --x and --y.",
                    .. _warnings.Take(MostShown),
                ]
            )
        );
    }
}
