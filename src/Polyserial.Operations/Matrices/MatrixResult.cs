using Polyserial.Data.Variables;

namespace Polyserial.Operations;

/// <summary>The matrix of one group's rows, with a front end's way to word its warnings.</summary>
internal sealed record MatrixResult(ColumnGroup Group, CorrelationMatrix Matrix, Func<Phrase, string> Word)
{
    /// <summary>The robust matrix, for a report on another. A robust one has ML's entries beside its own.</summary>
    public CorrelationMatrix? Robust { get; init; }

    /// <summary>The rows of the whole table.</summary>
    public int RowCount { get; init; }

    public KeptMatrix Kept => new(Group, Matrix.Options, Matrix.ScreenedRows, RowCount) { Matrix = Matrix };

    public ModelStatistics? Statistics { get; init; }

    public double[,]? Repaired => field ??= Matrix.GetRepaired();

    public string Prefix => MatrixSentences.Prefix(Group.GroupColumn, Group.Group);

    public ShownPair[] Pairs => [.. Matrix.Pairs.Select(pair => new ShownPair(this, pair))];

    /// <summary>Their numbers in the table, from 1.</summary>
    public IEnumerable<int> ScreenedRows => Matrix.ScreenedRows.Select(row => Group.Rows[row]);

    public static string KindOf(Variable variable) =>
        variable switch
        {
            OrdinalVariable => "ordinal",
            ContinuousVariable { IsCovariate: true } => "covariate",
            _ => "continuous",
        };

    public static string[]? LevelsOf(Variable variable) =>
        (variable as OrdinalVariable)?.Levels ?? (variable as ContinuousVariable)?.DummyLabels;

    public string KindOf(int column) => KindOf(Group.Variables[column]);

    public string[]? LevelsOf(int column) => LevelsOf(Group.Variables[column]);

    public NumberGrid Square(Func<int, double> diagonal, Func<PairFit, double?> entry) =>
        new(Matrix.Names.Count, Matrix.Names.Count, (i, j) => i == j ? diagonal(i) : entry(Matrix.GetPair(i, j)));

    /// <summary>The fields that its sentences rest on, with the table's rows counted from this number.</summary>
    public Fields Record(int firstRow) =>
        new()
        {
            MatrixFields.OfOptions.Record(Outlet.Host, Matrix.Options),
            MatrixFields.OfColumns(Group.Variables),
            MatrixFields.OfMatrix.Record(Outlet.Host, this),
            { "screened_rows", ScreenedRows.Select(row => row - 1L + firstRow).ToArray() },
            { "by", Group.GroupColumn },
            { "group", Group.Group },
            { "kept", KeptMatrix.Of(this) },
        };
}

internal sealed record ShownPair(MatrixResult Of, PairFit Fit)
{
    public string[] Codes => Fit.Warnings.Count == 0 ? [] : [.. Fit.Warnings.Select(warning => warning.Code)];

    public string[] Messages => ShownWarnings.Of(Fit.Warnings, Of.Word).Messages;
}
