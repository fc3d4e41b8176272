using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Output;

/// <summary>Fits as a researcher reads them: a few pairs in full, many in one table.</summary>
internal static class FitText
{
    public const int DetailedPairs = 3;

    private const int ListedRows = 5;

    public static void Write(TextWriter output, LoadedInput input, IReadOnlyList<PairResult> pairs)
    {
        var page = new TextPage(output);
        page.Add(pairs.Count > 1 ? Opening.Of(pairs) : Opening.Of(pairs[0]));
        if (input.Columns.Count > 0)
        {
            var kinds = new TextTable("column", "taken as", "") { IsLeftAligned = _ => true };
            foreach (ColumnSummary column in input.Columns)
            {
                kinds.Add(column.Name, column.Kind.FieldName(), Scope.Fit.Word(column.Detail));
            }

            page.Add(kinds);
        }

        if (pairs.Count > DetailedPairs)
        {
            page.Add(FitTables.RowPerFit(pairs));
            page.Add(Opening.Notes(pairs));
            page.Add(FitTables.LevelOrders(pairs));
            page.Add(
                pairs
                    .Select(pair => pair.Fits[0].Bootstrap)
                    .OfType<BootstrapFigures>()
                    .Take(1)
                    .Select(first => $"Bootstrap seed: {first.Seed}")
            );
            return;
        }

        foreach (PairResult pair in pairs)
        {
            WritePair(page, pair, isAlone: pairs.Count == 1);
        }
    }

    private static void WritePair(TextPage page, PairResult pair, bool isAlone)
    {
        bool sideBySide = pair.Fits.Length <= PairResult.MostSideBySide;
        page.Add([pair.Title, .. isAlone ? [] : Opening.Of(pair), pair.Summary]);
        page.Add(sideBySide ? FitTables.SideBySide(pair) : FitTables.RowPerFit([pair]));
        page.Add(Opening.Notes([pair]));
        foreach (FitFigures own in sideBySide ? pair.Fits : [pair.Headline])
        {
            if (own.Bootstrap is { Rho: not null } bootstrap)
            {
                page.Add(
                    FitTables.Bootstrap(pair, own, bootstrap),
                    "Bootstrap: " + FitTables.BootstrapTitle(bootstrap)
                );
            }
        }

        if (pair.Rows is { } rows && pair.Headline.Fit.Estimator.Alpha > 0)
        {
            page.Add(FitTables.LeastWeighted(pair, rows, ListedRows), FitTables.LeastWeightedTitle(pair, rows));
        }
    }
}
