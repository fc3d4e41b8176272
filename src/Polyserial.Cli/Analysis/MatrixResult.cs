using Polyserial.Data.Variables;

namespace Polyserial.Cli.Analysis;

/// <summary>A cell of one pair's table that holds more rows than the fit expects.</summary>
internal readonly record struct CrowdedCell(PairFit Pair, PolychoricCell Cell);

/// <summary>
/// The matrix of one group's rows. <paramref name="Other"/> is the robust or ML matrix to compare it with.
/// </summary>
internal sealed record MatrixResult(ColumnGroup Group, CorrelationMatrix Matrix, CorrelationMatrix? Other)
{
    private const string RepairPlace = " The text and JSON output and --pairs-out hold the nearest matrix.";

    /// <summary>What a message about this group starts with.</summary>
    public string Prefix => Group.Group is null ? "" : $"{Group.GroupColumn} = {Group.Group}: ";

    public IEnumerable<int> ScreenedRows => Matrix.ScreenedRows.Select(row => Group.Rows[row]);

    public ModelStatistics? Statistics { get; init; }

    public ShownMatrix Shown { get; } = new(Matrix, text => Scope.Matrix.Word(text));

    public static IEnumerable<Phrase> WarningsOf(IEnumerable<MatrixResult> results)
    {
        var digest = new WarningDigest("groups", mostInFull: 3, "--format json lists each. ");
        foreach (MatrixResult result in results)
        {
            foreach (Warning warning in result.Matrix.Warnings)
            {
                string place = warning.Code == "not_positive_definite" ? RepairPlace : "";
                digest.Add(warning.Code, result.Group.Group, [result.Prefix + warning.Text + place]);
            }
        }

        return digest.Warnings.Select(warning => warning.Text);
    }

    public static MatrixData DataOf(ColumnGroup group) =>
        new(
            group.Variables.Select(variable =>
                variable switch
                {
                    OrdinalVariable own => MatrixColumn.Ordinal(own.Name, own.Codes, missingLevel: -1, own.Levels),
                    ContinuousVariable { IsCovariate: true } own => MatrixColumn.Covariate(own.Name, own.Values),
                    _ => MatrixColumn.Continuous(variable.Name, ((ContinuousVariable)variable).Values),
                }
            )
        )
        {
            Frequencies = group.Frequencies,
            SamplingWeights = group.SamplingWeights,
            Clusters = group.Clusters,
            RowNumbers = group.Rows,
        };

    public string[]? LevelsOf(int column) =>
        (Group.Variables[column] as OrdinalVariable)?.Levels
        ?? (Group.Variables[column] as ContinuousVariable)?.DummyLabels;

    public string KindOf(int column) =>
        Group.Variables[column] switch
        {
            OrdinalVariable => "ordinal",
            ContinuousVariable { IsCovariate: true } => "covariate",
            _ => "continuous",
        };

    /// <summary>The cells that exceed their expected count the most, by their share of the Poisson deviance.</summary>
    public IEnumerable<CrowdedCell> WorstCells(int count) =>
        Matrix
            .Pairs.SelectMany(pair =>
                pair.Cells.Where(cell => cell.Observed > cell.Expected && cell.Deviance > 4)
                    .Select(cell => new CrowdedCell(pair, cell))
            )
            .OrderByDescending(crowded => crowded.Cell.Deviance)
            .Take(count);

    /// <summary>The indexes of the rows with the smallest p-values.</summary>
    public IEnumerable<int> WorstRows(int count) =>
        Enumerable
            .Range(0, Matrix.Rows.Count)
            .Where(row => !double.IsNaN(Matrix.Rows[row].PValue))
            .OrderBy(row => (Matrix.Rows[row].PValue, -Matrix.Rows[row].Misfit))
            .Take(count);

    /// <summary>The robust entry minus ML's.</summary>
    public double? MinusMl(int first, int second) =>
        (Matrix.GetPair(first, second).Rho - Other?.GetPair(first, second).Rho)
        * (Matrix.Options.Estimator.Kind == EstimatorKind.Robust ? 1 : -1);
}
