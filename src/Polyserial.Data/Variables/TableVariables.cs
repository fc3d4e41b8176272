using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>
/// The variables that the options call for, checked for everything that could stop an analysis. Columns become
/// variables one at a time, so that a wide table is never held twice.
/// </summary>
internal sealed class TableVariables
{
    private readonly VariableOptions _options;
    private readonly LevelRules _rules;
    private readonly ColumnNames _names;
    private readonly ColumnRoles _roles;
    private readonly Variable?[] _variables;
    private readonly List<ColumnSummary> _summaries = [];
    private RowGroup[]? _groups;
    private double[]? _weights;
    private int[]? _clusters;

    public TableVariables(Stream input, TableOptions reading, VariableOptions options)
    {
        if (options is { Frequencies: not null, SamplingWeights: not null })
        {
            throw new InputException(
                $"{Setting.Frequencies} and {Setting.SamplingWeights} cannot be combined. Choose one."
            );
        }

        _options = options;
        string[] typed = [.. options.X, .. options.Y, .. options.Covariates, .. options.Columns];
        string[] expected = [.. typed.SelectMany(CommaList.Split)];
        reading = reading with { ExpectedNames = expected, Missing = MissingOption.InAnyColumn(options.Missing) };
        using var file = new TableFile(input, reading, Warnings);
        Table table = file.Open();
        _names = new ColumnNames(table.Header);
        _variables = new Variable?[_names.All.Count];
        var missing = new MissingOption(options.Missing, _names);
        _rules = new LevelRules(options, missing);
        _roles = new ColumnRoles(_names, options, missing);
        int rowCount = 0;
        foreach (Column column in table.Read(_roles.Requests))
        {
            rowCount = column.Cells.Length;
            Take(rowCount > 0 ? column : throw NoRows());
        }

        Groups = _groups ?? RowGroup.Whole(rowCount > 0 ? rowCount : throw NoRows());
        Design = new RowDesign(_weights, options.Frequencies is not null, _clusters);
        int[] named = options.ForColumns ? _roles.Chosen : [.. _roles.X, .. _roles.Y];
        All = [.. Array.ConvertAll(named, index => _variables[index]).Concat(_variables).OfType<Variable>().Distinct()];
        missing.CheckAllFound(Warnings);
        CheckEnough();
        _rules.CheckAllUsed();
    }

    /// <summary>In the order in which they were named, or else in the file's.</summary>
    public Variable[] All { get; }

    public RowGroup[] Groups { get; }

    public RowDesign Design { get; }

    /// <summary>What each column was taken for; empty where no column was left to choose.</summary>
    public IReadOnlyList<ColumnSummary> Summaries => _options.Named ? [] : _summaries;

    /// <summary>What concerns the file as a whole.</summary>
    public List<InputWarning> Warnings { get; } = [];

    private static InputException NoRows() => new("The table has no data rows. It needs a row for each observation.");

    private void Take(Column column)
    {
        int index = column.Request.Index;
        ColumnSummary summary = Summarise(column, index);
        if (column.Refusal is { } refusal && summary.Kind != ColumnKind.Text)
        {
            throw column.Error(refusal.Predicate);
        }

        if (summary.Kind != ColumnKind.Empty || !_names.IsUnnamed(index))
        {
            _summaries.Add(summary);
        }

        bool IsWanted(int[] named) => _options.ForColumns || named.Length == 0 || named.Contains(index);
        if (_roles.Covariates.Contains(index))
        {
            _variables[index] = ContinuousVariable.AsCovariate(column, _rules, _options);
        }
        else if (summary.Kind == ColumnKind.Continuous && IsWanted(_roles.X))
        {
            _variables[index] = ContinuousVariable.From(column, _options);
        }
        else if (summary.Kind == ColumnKind.Ordinal && IsWanted(_roles.Y))
        {
            _variables[index] = OrdinalVariable.From(column, _rules, _options);
        }

        _groups = index == _roles.By ? RowGroup.Split(column, Warnings) : _groups;
        _weights = index == _roles.Weight ? NumericCells.Weights(column, _options.Frequencies is not null) : _weights;
        _clusters = index == _roles.Cluster ? Spellings.Of(column, int.MaxValue)!.Codes : _clusters;
    }

    private ColumnSummary Summarise(Column column, int index)
    {
        ColumnSummary Named(ColumnKind kind, Setting option) => new(column.Name, kind, $"named by {option}");
        return _roles.X.Contains(index) ? Named(ColumnKind.Continuous, _options.XOption)
            : _roles.Y.Contains(index) ? Named(ColumnKind.Ordinal, _options.YOption)
            : _roles.Covariates.Contains(index) ? Named(ColumnKind.Continuous, Setting.Covariates)
            : _roles.Chosen.Contains(index) ? Named(KindInference.OfChosen(column, _rules), Setting.Columns)
            : index == _roles.By ? Named(ColumnKind.Group, Setting.By)
            : index == _roles.Cluster ? Named(ColumnKind.Cluster, Setting.Clusters)
            : index == _roles.Weight ? new(column.Name, ColumnKind.Weight, "weights the rows")
            : new KindInference(column, _rules, Warnings).Infer(_names.IsUnnamed(index));
    }

    private void CheckEnough()
    {
        string? lack =
            _options.ForColumns ? (All.Length < 2 ? "Fewer than two columns look continuous or ordinal" : null)
            : !All.OfType<ContinuousVariable>().Any() ? "No column looks continuous"
            : !All.OfType<OrdinalVariable>().Any() ? "No column looks ordinal"
            : null;
        if (lack is null)
        {
            return;
        }

        if (_options.Named)
        {
            throw new InputException(
                $"{Setting.Columns} names one column, and a correlation needs two. Separate their names with commas."
            );
        }

        const int MostShown = 12;
        static Phrase Describe(ColumnSummary column) =>
            $"{Labels.Quote(column.Name)} is {column.Kind.ToString().ToLowerInvariant()} ({column.Detail})";
        Phrase kinds = Phrase.Join(", ", _summaries.Take(MostShown).Select(Describe));
        Phrase reason =
            $"{lack}: {kinds}{(_summaries.Count > MostShown ? ", ..." : "")}. "
            + $"Name the columns with {_options.XOption} and {_options.YOption}.";

        // No result follows, so the error repeats what may explain it.
        Phrase[] advice = [.. _summaries.Select(column => column.Advice).OfType<Phrase>()];
        IEnumerable<Phrase> clues = Warnings.Select(warning => warning.Text).Except(advice).Take(MostShown);
        throw new InputException(Phrase.Join(" ", [reason, .. clues.Select(own => own.Inline()), .. advice.Take(1)]));
    }
}
