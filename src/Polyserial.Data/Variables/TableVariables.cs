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
    private readonly List<Column> _cut = [];
    private bool _mayCut;
    private readonly List<Column> _by = [];
    private double[]? _weights;
    private int[]? _clusters;
    private Column? _imputation;

    /// <summary>Reads the table. The warnings are those that it has given so far, and will give.</summary>
    public TableVariables(Table table, VariableOptions options, List<Warning> warnings)
    {
        if (Weighting.Conflict(options.Frequencies is not null, options.SamplingWeights is not null) is { } conflict)
        {
            throw new InputException(conflict);
        }

        _options = options;
        Warnings = warnings;
        _names = new(table.Header) { AreInMemory = table is MemoryTable };
        _variables = new Variable?[_names.All.Count];
        _summaries = new ColumnSummary?[_names.All.Count];
        var missing = new MissingOption(options, _names);
        _rules = new(options, _names, missing);
        _roles = new(_names, options, missing);
        _mayCut = options.ForColumns || _roles.Y.Length == 0;
        RowCount = TakeAll(table);
        Groups = _by.Count == 0
            ? RowGroup.Whole(RowCount)
            : RowGroup.Split([.. _by.OrderBy(column => Array.IndexOf(_roles.By, column.Request.Index))], Warnings);
        Design = new(_weights, options.Frequencies is not null, _clusters);
        int[] named = options.ForColumns ? _roles.Chosen : [.. _roles.X, .. _roles.Y];
        All = [.. Array.ConvertAll(named, index => _variables[index]).Concat(_variables).OfType<Variable>().Distinct()];
        Imputations = _imputation is null ? null : ImputedSets.Of(_imputation, All, Warnings);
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

    /// <summary>Each row's imputed data set, or −1 for none; null for an ordinary table.</summary>
    public int[]? Imputations { get; }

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
        int[]? oneSet = null;
        foreach (Column column in table.Read(_roles.Requests))
        {
            rowCount = column.Cells.Length;
            square.Watch(column);
            oneSet = column.Request.Index == _roles.Imputation ? ImputedSets.RowsOfFirst(column) : oneSet;
            if (_options is { ForColumns: true, Imputation: null })
            {
                ImputedSets.WarnIfUnused(column, Warnings);
            }

            if (rowCount == 0 || TakeAsPlain(column))
            {
                continue;
            }

            Column cleaned = Cleaned(oneSet is null ? column : column with { RowsOfOneSet = oneSet });
            if (_rules.Scales.Learn(cleaned))
            {
                Take(cleaned);
            }
            else
            {
                waiting.Add(cleaned);
            }
        }

        if (rowCount == 0)
        {
            throw new InputException("The table has no data rows. It needs a row for each observation.");
        }

        square.Check();
        ILookup<bool, Column> needData = waiting.ToLookup(_rules.Scales.NeedsData);
        needData[false].ToList().ForEach(Take);
        _rules.Scales.LearnFromData([.. needData[true]], _variables.OfType<Variable>(), _options.FindOrder);
        needData[true].ToList().ForEach(Take);

        // A pair needs a continuous column, and one with a crowded end is better than none.
        _mayCut = _variables.OfType<ContinuousVariable>().Any();
        _cut.FindAll(_ => !_mayCut).ForEach(Take);
        return rowCount;
    }

    /// <summary>Takes an item that holds small whole numbers, of which the rules would have nothing to say.</summary>
    private bool TakeAsPlain(Column column)
    {
        int index = column.Request.Index;
        bool isOrdinal = _roles.Y.Contains(index);
        if (
            !_rules.AreNone
            || column.Request.IsKey
            || index == _roles.Weight
            || _roles.X.Contains(index)
            || _roles.Covariates.Contains(index)
            || !IsWanted(_roles.Y, index)
            || (!isOrdinal && KindInference.HasIdInName(column.Name))
            || PlainNumbers.AsLevels(column) is not { } plain
        )
        {
            return false;
        }

        _variables[index] = plain;
        _summaries[index] = isOrdinal
            ? Named(column, index)
            : new(column.Name, ColumnKind.Ordinal, Labels.Count(plain.Levels.Length, "level"));
        return true;
    }

    private Column Cleaned(Column column)
    {
        if (column.Refusal is not null || column.Request.Missing.KeepsAll || column.Request.Index == _roles.Imputation)
        {
            return column;
        }

        int index = column.Request.Index;
        if (!column.Request.IsKey)
        {
            RoundingError.RemoveFrom(column);
        }

        bool mayBeAnyNumber = index == _roles.Weight || index == _roles.Cluster;
        return OpenEnds.AsNumbers(SetAside.From(column, _rules, mayBeAnyNumber));
    }

    private bool IsWanted(int[] named, int index) => _options.ForColumns || named.Length == 0 || named.Contains(index);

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

        if (summary.Kind is ColumnKind.Cluster or ColumnKind.Weight && Array.TrueForAll(column.Cells, Column.IsMissing))
        {
            throw column.Error("has no values, so no row could be used. Give each row its cluster or weight.");
        }

        if (summary.HasCrowdedEnd && _mayCut)
        {
            OrdinalVariable cut = OrdinalVariable.Cut(column, _options);
            _variables[index] = cut;
            _summaries[index] = new(column.Name, ColumnKind.Ordinal, $"cut into {cut.Levels.Length} levels");
            _cut.AddRange(_options.ForColumns ? [] : [column]);
            return;
        }

        bool isPadding = summary.Kind == ColumnKind.Empty && _names.IsUnnamed(index);
        _summaries[index] = isPadding ? null : summary with { Categories = null };
        column = column with { Doubts = [.. column.Doubts, .. summary.Doubts] };
        if (_roles.Covariates.Contains(index))
        {
            _variables[index] = ContinuousVariable.AsCovariate(column, _rules, _options);
        }
        else if (summary.Kind == ColumnKind.Continuous && IsWanted(_roles.X, index))
        {
            _variables[index] = ContinuousVariable.From(column, _options);
        }
        else if (summary.Kind == ColumnKind.Ordinal && IsWanted(_roles.Y, index))
        {
            _variables[index] = OrdinalVariable.From(column, summary.Categories, _rules, _options);
        }
        else if (
            summary.Kind
            is ColumnKind.Constant
                or ColumnKind.Empty
                or ColumnKind.Group
                or ColumnKind.Cluster
                or ColumnKind.Weight
        )
        {
            // No variable repeats what was set aside here.
            Warnings.AddRange(column.Doubts);
        }

        bool isOfRows = index == _roles.Weight || index == _roles.Cluster;
        if (isOfRows && column is { Texts.Count: 0, Cells.Length: > 0 } && Array.TrueForAll(column.Cells, double.IsNaN))
        {
            throw column.Error($"has no values, so every row would be left out. Use another column, or none.");
        }

        _by.AddRange(_roles.By.Contains(index) ? [column] : []);
        _weights = index == _roles.Weight ? NumericCells.Weights(column, _options.Frequencies is not null) : _weights;
        _imputation = index == _roles.Imputation ? column : _imputation;
        _clusters = index == _roles.Cluster ? Spellings.Of(column, int.MaxValue)!.Codes : _clusters;
    }

    private ColumnSummary? Named(Column column, int index)
    {
        ColumnSummary By(Setting option, ColumnKind kind) => new(column.Name, kind, $"named by {option}");
        return _roles.X.Contains(index) ? By(_options.XOption, ColumnKind.Continuous)
            : _roles.Y.Contains(index) ? By(_options.YOption, ColumnKind.Ordinal)
            : _roles.Covariates.Contains(index) ? By(Setting.Covariates, ColumnKind.Continuous)
            : _roles.Chosen.Contains(index) ? KindInference.OfChosen(column, _rules, _options)
            : _roles.By.Contains(index) ? By(Setting.By, ColumnKind.Group)
            : index == _roles.Imputation ? By(Setting.Imputation, ColumnKind.Group)
            : index == _roles.Cluster ? By(Setting.Clusters, ColumnKind.Cluster)
            : index == _roles.Weight ? new(column.Name, ColumnKind.Weight, "weights the rows")
            : null;
    }

    private ColumnSummary Inferred(Column column, int index)
    {
        var warnings = new List<Warning>();
        ColumnSummary found = new KindInference(column, _rules, _options, warnings).Infer(_names.IsUnnamed(index));
        bool isUseless = found.Kind is ColumnKind.Constant or ColumnKind.Empty;
        bool isAsGiven = column.Doubts.Length == 0 && (column.Texts.Count <= 2 || column.StoredOrder is not null);
        if (_options.KeepsNumbers && isUseless && isAsGiven)
        {
            return KindInference.OfChosen(column, _rules, _options);
        }

        // A survey may come with eighty replicate weights.
        bool isRepeat = found.Kind == ColumnKind.UnusedWeights && _summaries.Any(other => other?.Kind == found.Kind);
        Warnings.AddRange(isRepeat ? [] : warnings);
        return found;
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
