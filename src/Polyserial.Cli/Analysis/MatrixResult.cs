using Polyserial.Data.Variables;
using Polyserial.Engine;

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

    /// <summary>The groups' warnings. Where more than a few groups share a code, the first speaks for all.</summary>
    public static IEnumerable<string> WarningsOf(IEnumerable<MatrixResult> results)
    {
        const int MostGroups = 3;
        var kinds = results
            .SelectMany(result => result.Matrix.Warnings.Select(warning => (result, warning)))
            .GroupBy(own => own.warning.Code);
        foreach (var kind in kinds)
        {
            int more = kind.Count() > MostGroups ? kind.Count() - 1 : 0;
            string rest = more == 0 ? "" : $" {more} more groups have '{kind.Key}', which --format json lists.",
                place = kind.Key == "not_positive_definite" ? RepairPlace : "";
            foreach ((MatrixResult result, MatrixWarning warning) in kind.SkipLast(more))
            {
                yield return result.Prefix + Advise(warning.Message) + place + rest;
            }
        }
    }

    public static MatrixData DataOf(ColumnGroup group) =>
        new(
            group.Variables.Select(variable =>
                variable is OrdinalVariable ordinal
                    ? MatrixColumn.Ordinal(ordinal.Name, ordinal.Codes, missingLevel: -1, ordinal.Levels)
                    : MatrixColumn.Continuous(variable.Name, ((ContinuousVariable)variable).Values)
            )
        )
        {
            Frequencies = group.Frequencies,
            SamplingWeights = group.SamplingWeights,
            Clusters = group.Clusters,
            RowNumbers = group.Rows,
        };

    /// <summary>
    /// Adds the flags that follow the library's advice, which differ a little from those of <c>fit</c>.
    /// </summary>
    public static string Advise(string message) =>
        FlagHints
            .Add(message)
            .Replace("(polyserial matrix)", "(--ordinal)")
            .Replace("(--weights-out ", "(polyserial fit --weights-out ")
            .Replace("(--start ", "(polyserial fit --start ")
            .Replace("creen the rows", "creen the rows (--screen 0.001)")
            .Replace("the bootstrap's instead", "the bootstrap's instead (--resamples 1000)")
            .Replace("erge rare levels", "erge rare levels (--merge-levels)")
            .Replace("use maximum likelihood", "use maximum likelihood (--estimator ml)");

    public string[]? LevelsOf(int column) => (Group.Variables[column] as OrdinalVariable)?.Levels;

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
        * (Matrix.Options.Estimator == CorrelationEstimator.Robust ? 1 : -1);
}
