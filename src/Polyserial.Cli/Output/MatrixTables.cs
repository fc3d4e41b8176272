using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;
using static System.FormattableString;

namespace Polyserial.Cli.Output;

/// <summary>The sentences and tables of a matrix, which the terminal and the report share.</summary>
internal static class MatrixTables
{
    /// <summary>As lavaan names a correlation.</summary>
    public static string NameOf(CorrelationMatrix matrix, PairFit pair) =>
        $"{matrix.Names[pair.First]}~~{matrix.Names[pair.Second]}";

    public static string Title(MatrixOptions options) =>
        options.Estimator.Kind switch
        {
            EstimatorKind.Robust =>
                $"Robust correlations (alpha {Captions.Of(options.Estimator.Alpha)}, "
                    + $"c {(options.Estimator.C is { } c ? Captions.Of(c) : "auto")})",
            EstimatorKind.TwoStep => "Two-step correlations",
            _ => "Maximum likelihood correlations",
        };

    public static IEnumerable<string> Summary(MatrixResult result, int mostRows)
    {
        CorrelationMatrix matrix = result.Matrix;
        long least = matrix.Pairs.Min(pair => pair.N);
        long most = matrix.Pairs.Max(pair => pair.N);
        IEnumerable<string> kinds =
            from kind in (PairKind[])[PairKind.Polychoric, PairKind.Polyserial, PairKind.Pearson]
            let count = matrix.Pairs.Count(pair => pair.Kind == kind)
            where count > 0
            select Invariant($"{count:N0} {(kind == PairKind.Pearson ? "Pearson" : kind.FieldName())}");
        if (matrix.MlSummary is { } comparison)
        {
            yield return comparison;
        }

        yield return Invariant(
            $"{matrix.Names.Count} columns and {matrix.N:N0} rows. Pairs: {string.Join(", ", kinds)}."
        ) + (least == matrix.N ? "" : Invariant($" Each is fitted to its own complete rows, {least:N0} to {most:N0}."));
        if (matrix.Options.Transform != Transform.None && matrix.Pairs.Any(pair => pair.Kind != PairKind.Polychoric))
        {
            yield return $"Continuous columns are transformed: {matrix.Options.Transform.ChoiceName()}.";
        }

        if (matrix.Options.Screen is not null)
        {
            yield return Screening(result, mostRows);
        }

        if (matrix.Pairs.Count > 1 && matrix.Pairs.Max(pair => pair.StandardError) is { } largest)
        {
            yield return $"Standard errors{(result.Group.Clusters is null ? "" : ", by cluster,")} run from "
                + Invariant($"{matrix.Pairs.Min(pair => pair.StandardError):F3} to {largest:F3}.");
        }

        if (matrix.SmallestEigenvalue is { } smallest)
        {
            yield return $"The smallest eigenvalue is {TextTable.Significant(smallest, 3)}, so the matrix is "
                + (matrix.LargestChange is null ? "positive definite." : "not positive definite.");
        }

        if (matrix.Options.Resamples > 0)
        {
            yield return Invariant($"Bootstrap: {matrix.Options.Resamples:N0} resamples, seed {matrix.Options.Seed}.");
        }
    }

    public static string Screening(MatrixResult result, int mostRows)
    {
        int count = result.Matrix.ScreenedRows.Count;
        int judged = result.Matrix.Rows.Count(row => row.PValue >= 0);
        double level = result.Matrix.Options.Screen!.Value;
        IEnumerable<string> lists =
            from row in result.Matrix.ScreenedRows.Take(mostRows)
            group result.Group.Rows[row] by result.Matrix.Rows[row].Reason into own
            select $" For {Reason(own.Key)}: {string.Join(", ", own)}.";
        string more = count > mostRows ? Invariant($" --rows-out lists {count - mostRows:N0} more.") : "";
        string observations =
            result.Group.Frequencies is { } counts && count > 0
                ? Invariant($" They stand for {result.Matrix.ScreenedRows.Sum(row => counts[row]):N0} observations.")
                : "";
        return Invariant($"Screening at p < {level} left out {count:N0} of {judged:N0} rows, where chance alone ")
            + Invariant($"would leave out about {level * judged:#,0.#}.{observations}{string.Concat(lists)}{more}");
    }

    public static string Reason(RowSignal? signal) =>
        signal switch
        {
            RowSignal.Repeats => "repeated answers",
            RowSignal.Likelihood => "an unlikely combination",
            _ => "rare or conflicting values",
        };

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
