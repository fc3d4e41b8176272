namespace Polyserial.Data.Variables;

/// <summary>The values that an option lists: for one column, or for any.</summary>
internal sealed record ValueList(Setting Option, string? Column, string[] Items);

/// <summary>Which columns play which part, as the user typed them.</summary>
internal sealed record VariableOptions
{
    /// <summary>
    /// Whether whole columns are wanted, and not pairs. Then <see cref="X"/> and <see cref="Y"/> only say which kind
    /// a column is, and <see cref="Columns"/> chooses the columns.
    /// </summary>
    public bool ForColumns { get; init; }

    /// <summary>The continuous columns. Each item is one name or a list of names.</summary>
    public string[] X { get; init; } = [];

    /// <summary>The ordinal columns.</summary>
    public string[] Y { get; init; } = [];

    /// <summary>The columns of a matrix that are observed numbers, whatever they look like.</summary>
    public string[] Covariates { get; init; } = [];

    public string[] Columns { get; init; } = [];

    /// <summary>The columns whose combinations are the groups.</summary>
    public string[] By { get; init; } = [];

    public string? Frequencies { get; init; }

    public string? SamplingWeights { get; init; }

    public string? Cluster { get; init; }

    /// <summary>The column that numbers the imputed data sets of a long table.</summary>
    public string? Imputation { get; init; }

    /// <summary>Lists of codes for a missing value, each perhaps after COL=.</summary>
    public string[] Missing { get; init; } = [];

    /// <summary>Lists of values to keep although they would be taken for missing, each perhaps after COL=.</summary>
    public string[] Keep { get; init; } = [];

    /// <summary>Lists of levels, lowest first, each perhaps after COL=.</summary>
    public string[] Levels { get; init; } = [];

    /// <summary>Lists of levels that count as one.</summary>
    public string[] Merges { get; init; } = [];

    /// <summary>More lists for those four options, from a front end whose lists need no splitting.</summary>
    public ValueList[] Lists { get; init; } = [];

    /// <summary>
    /// Whether a column of one value or none is used all the same. A caller who passes tables in memory expects
    /// results of one shape.
    /// </summary>
    public bool KeepsNumbers { get; init; }

    /// <summary>Null where the data are not to be asked for the order of labels.</summary>
    public OrderFinder? FindOrder { get; init; }

    /// <summary>Whether the user chose every column, so that no other has to be read.</summary>
    public bool Named => ForColumns ? Columns.Length > 0 : X.Length > 0 && Y.Length > 0;

    /// <summary>The start of a sentence about a column that seems to be of this other kind.</summary>
    public Phrase IfItIs(string kind) =>
        ForColumns ? $"If it is {kind}" : Phrase.From($"If {Setting.X} and {Setting.Y} are swapped");

    public Setting XOption => ForColumns ? Setting.Continuous : Setting.X;

    public Setting YOption => ForColumns ? Setting.Ordinal : Setting.Y;

    public Setting WeightOption => Frequencies is null ? Setting.SamplingWeights : Setting.Frequencies;
}
