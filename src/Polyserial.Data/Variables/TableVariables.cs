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
    private readonly ColumnSummary?[] _summaries;
    private RowGroup[]? _groups;
    private double[]? _weights;
    private int[]? _clusters;

    /// <summary>Reads the table. The warnings are those that it has given so far, and will give.</summary>
    public TableVariables(Table table, VariableOptions options, List<Warning> warnings)
    {
        if (options is { Frequencies: not null, SamplingWeights: not null })
        {
            throw new InputException(
                $"{Setting.Frequencies} and {Setting.SamplingWeights} cannot be combined. Choose one."
            );
        }

        _options = options;
        Warnings = warnings;
        _names = new(table.Header) { AreInMemory = table is MemoryTable };
        _variables = new Variable?[_names.All.Count];
        _summaries = new ColumnSummary?[_names.All.Count];
        var missing = new MissingOption(options, _names);
        _rules = new(options, _names, missing);
        _roles = new(_names, options, missing);
        RowCount = TakeAll(table);
        Groups = _groups ?? RowGroup.Whole(RowCount);
        Design = new(_weights, options.Frequencies is not null, _clusters);
        int[] named = options.ForColumns ? _roles.Chosen : [.. _roles.X, .. _roles.Y];
        All = [.. Array.ConvertAll(named, index => _variables[index]).Concat(_variables).OfType<Variable>().Distinct()];
        missing.CheckAllFound(Warnings);
        CheckEnough();
        _rules.CheckAllUsed();
    }

    public int RowCount { get; }

    /// <summary>In the order in which they were named, or else in the file's.</summary>
    public Variable[] All { get; }

    /// <summary>The same, without declared levels that no row has. All groups share these levels and codes.</summary>
    public Variable[] InUse => field ??= Array.ConvertAll(All, WithLevelsInUse);

    public RowGroup[] Groups { get; }

    public RowDesign Design { get; }

    /// <summary>What each column was taken for; empty where no column was left to choose.</summary>
    public IReadOnlyList<ColumnSummary> Summaries => _options.Named ? [] : [.. _summaries.OfType<ColumnSummary>()];

    /// <summary>What concerns the table as a whole.</summary>
    public List<Warning> Warnings { get; }

    /// <summary>Returns the number of rows.</summary>
    private int TakeAll(Table table)
    {
        int rowCount = 0;
        var square = new SquareTable(_names.All.Count);
        var waiting = new List<Column>();
        foreach (Column column in table.Read(_roles.Requests))
        {
            rowCount = column.Cells.Length;
            square.Watch(column);
            if (rowCount > 0 && _rules.Scales.Learn(column))
            {
                Take(column);
            }
            else
            {
                waiting.Add(column);
            }
        }

        if (rowCount == 0)
        {
            throw new InputException("The table has no data rows. It needs a row for each observation.");
        }

        square.Check();
        waiting.ForEach(Take);
        return rowCount;
    }

    private Variable WithLevelsInUse(Variable variable)
    {
        if (variable is not OrdinalVariable { Basis: OrderBasis.Declared } y)
        {
            return variable;
        }

        RowGroup all = RowGroup.Whole(RowCount)[0];
        var used = LevelsInUse.Of(y, all.Rows, frequencies: null, all, warnings: []);
        return y with { Levels = used.Levels, Codes = used.Codes };
    }

    private void Take(Column column)
    {
        int index = column.Request.Index;
        ColumnSummary summary = Named(column, index) ?? Inferred(column, index);
        if (column.Refusal is { } refusal && summary.Kind is not (ColumnKind.Text or ColumnKind.Unreadable))
        {
            throw column.Error(refusal.Predicate);
        }

        bool isPadding = summary.Kind == ColumnKind.Empty && _names.IsUnnamed(index);
        _summaries[index] = isPadding ? null : summary with { Categories = null };
        column = column with { Doubts = [.. column.Doubts, .. summary.Doubts] };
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
            _variables[index] = OrdinalVariable.From(column, summary.Categories, _rules, _options);
        }

        _groups = index == _roles.By ? RowGroup.Split(column, Warnings) : _groups;
        _weights = index == _roles.Weight ? NumericCells.Weights(column, _options.Frequencies is not null) : _weights;
        _clusters = index == _roles.Cluster ? Spellings.Of(column, int.MaxValue)!.Codes : _clusters;
    }

    private ColumnSummary? Named(Column column, int index)
    {
        ColumnSummary By(Setting option, ColumnKind kind) => new(column.Name, kind, $"named by {option}");
        return _roles.X.Contains(index) ? By(_options.XOption, ColumnKind.Continuous)
            : _roles.Y.Contains(index) ? By(_options.YOption, ColumnKind.Ordinal)
            : _roles.Covariates.Contains(index) ? By(Setting.Covariates, ColumnKind.Continuous)
            : _roles.Chosen.Contains(index) ? KindInference.OfChosen(column, _rules, _options)
            : index == _roles.By ? By(Setting.By, ColumnKind.Group)
            : index == _roles.Cluster ? By(Setting.Clusters, ColumnKind.Cluster)
            : index == _roles.Weight ? new(column.Name, ColumnKind.Weight, "weights the rows")
            : null;
    }

    private ColumnSummary Inferred(Column column, int index)
    {
        var warnings = new List<Warning>();
        ColumnSummary found = new KindInference(column, _rules, _options, warnings).Infer(_names.IsUnnamed(index));
        bool isUseless = found.Kind is ColumnKind.Identifier or ColumnKind.Constant or ColumnKind.Empty;
        if (!(_options.KeepsNumbers && isUseless && (column.Texts.Count <= 2 || column.StoredOrder is not null)))
        {
            Warnings.AddRange(warnings);
            return found;
        }

        ColumnSummary kept = KindInference.OfChosen(column, _rules, _options);
        if (found.Kind != ColumnKind.Identifier)
        {
            return kept;
        }

        Remedy fix = Remedy.Use(kept.Kind == ColumnKind.Ordinal ? Setting.Ordinal : Setting.Continuous, column.Name);
        const string Step = "If it is one, leave it out of the data. If it is not, add";
        WarningShare share = new("what seems an identifier is used", column.Name, found.Detail.ToString(), Step, fix);
        Phrase text = column.Sentence($"seems to be an identifier ({found.Detail}), but is used");
        return kept with { Doubts = [InputWarnings.Shared("possible_identifier", text, share)] };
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
        Phrase kinds = Phrase.Join(", ", Summaries.Take(MostShown).Select(Describe));
        Phrase reason =
            $"{lack}: {kinds}{(Summaries.Count > MostShown ? ", ..." : "")}. "
            + $"Name the columns with {_options.XOption} and {_options.YOption}.";

        // No result follows, so the error repeats what may explain it.
        IEnumerable<Phrase> advice = Summaries.Select(column => column.Advice).OfType<Phrase>();
        bool isAdvised = advice.Intersect(Warnings.Select(warning => warning.Text)).Any();
        IEnumerable<Phrase> clues = InputWarnings.Digest(Warnings, "").Select(warning => warning.Text).Take(MostShown);
        Phrase[] parts = [reason, .. clues, .. advice.Take(isAdvised ? 0 : 1)];
        throw new InputException(Phrase.Join(" ", [.. parts[..^1].Select(part => part.Inline()), parts[^1]]));
    }
}
