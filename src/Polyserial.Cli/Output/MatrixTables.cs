using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;
using static System.FormattableString;

namespace Polyserial.Cli.Output;

/// <summary>The sentences and tables of a matrix, which the terminal and the report share.</summary>
internal static class MatrixTables
{
    private const string AllRows = "--rows-out";

    /// <summary>The title, and then the sentences.</summary>
    public static string[] Summary(MatrixResult result, int mostRows)
    {
        Fields record = result.Record(firstRow: 1);
        return [MatrixSentences.Title(record), .. MatrixSentences.Summary(record, mostRows, AllRows)];
    }

    public static string Screening(MatrixResult result, int mostRows = int.MaxValue) =>
        MatrixSentences.Screening(result.Record(firstRow: 1), mostRows, AllRows);

    /// <summary>The file's columns that were taken for neither ordinal nor continuous.</summary>
    public static IEnumerable<ColumnSummary> Unused(LoadedColumns input) =>
        input.Columns.ExceptBy(input.Variables.Select(variable => variable.Name), column => column.Name);

    public static IEnumerable<string> LeftOut(LoadedColumns input) =>
        Unused(input)
            .Select(column =>
                Scope.Matrix.Word($"Not in the matrix: {column.Name} ({column.Kind.FieldName()}: {column.Detail})")
            );

    public static TextTable Columns(MatrixResult result)
    {
        var table = new TextTable("column", "taken as", "n", "levels") { IsLeftAligned = column => column != 2 };
        foreach ((int column, string name) in result.Matrix.Names.Index())
        {
            string[]? levels = result.LevelsOf(column);
            string order = levels is { Length: > 12 }
                ? $"{levels[0]} < {levels[1]} < ... < {levels[^1]}"
                : string.Join(" < ", levels ?? []);
            table.Add(
                name,
                result.KindOf(column),
                Invariant($"{result.Matrix.ColumnCounts[column]}"),
                order
            );
        }

        return table;
    }

    public static TextTable Pairs(CorrelationMatrix matrix, IEnumerable<PairFit> pairs)
    {
        bool hasDraws = matrix.Options.Resamples > 0;
        string level = Captions.Percent(matrix.Options.Confidence);
        string[] drawn = hasDraws ? ["bootstrap se", level + " percentile"] : [];
        string[] compared = matrix.Options.MinusMl ? ["minus ML", "its p"] : [];
        string[] titles = ["pair", "", "status", "n", "rho", "se", level + " interval", "p", .. drawn, .. compared];
        var table = new TextTable(titles)
        {
            IsLeftAligned = column => column < 3,
            Heading = (1, row => $"- {row[0]} with:"),
        };
        foreach (PairFit pair in pairs)
        {
            drawn = hasDraws
                ? [Captions.Four(pair.Bootstrap?.StandardError), Captions.Of(pair.Bootstrap?.Percentile)]
                : [];
            compared = matrix.Options.MinusMl
                ? [Captions.Four(pair.MinusMl?.Estimate), Captions.PValue(pair.MinusMl?.PValue)]
                : [];
            table.Add([
                matrix.Names[pair.First],
                matrix.Names[pair.Second],
                pair.Status.FieldName(),
                Invariant($"{pair.N}"),
                Captions.Four(pair.Rho),
                Captions.Four(pair.StandardError),
                Captions.Of(pair.Interval),
                Captions.PValue(pair.PValue),
                .. drawn,
                .. compared,
            ]);
        }

        return table;
    }
}
