using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Data.Variables;
using static System.FormattableString;

namespace Polyserial.Cli.Reports;

/// <summary>The page of <c>matrix --report</c>.</summary>
internal sealed class MatrixReport(HtmlPage page, MatrixResult result)
{
    private const int Listed = 15;
    private const int MostListedPairs = 500;
    private const int MostListedRows = 200;
    private const int ShownValues = 60;
    private const double Implausible = 0.001;

    private readonly CorrelationMatrix _matrix = result.Matrix;

    public static void Write(string path, LoadedColumns input, List<MatrixResult> results, Phrase[] warnings)
    {
        var page = new HtmlPage($"Correlation matrix of {input.SourceName}");
        Array.ForEach(warnings, warning => page.Warning(Scope.Matrix.Word(warning)));
        results.ForEach(result => new MatrixReport(page, result).Add());
        page.Heading("Columns");
        page.Table(MatrixTables.Columns(results[0]));
        MatrixTables.LeftOut(input).ToList().ForEach(page.Paragraph);
        page.Save(path);
    }

    private void Add()
    {
        string[] summary = MatrixTables.Summary(result, mostRows: 0);
        page.Heading(summary[0]);
        page.Paragraph(string.Join(' ', summary[1..]));
        page.MatrixMap(
            _matrix.Names,
            (i, j) => _matrix.GetPair(i, j).Rho,
            limit: 1,
            "The matrix as estimated. A dark grey cell has no estimate."
        );
        AddDifferences();
        AddCells();
        AddRows();
        PairFit[] pairs = [.. _matrix.Pairs.Where(pair => _matrix.Options.Resamples > 0 || pair.Warnings.Count > 0)];
        if (pairs.Length > 0)
        {
            page.Heading(result.Prefix + (_matrix.Options.Resamples > 0 ? "The bootstrap" : "Pairs with a warning"));
            page.Table(MatrixTables.Pairs(_matrix, pairs.Take(MostListedPairs)));
            page.Paragraph(
                pairs.Length > MostListedPairs
                    ? Invariant($"These are the first {MostListedPairs} of {pairs.Length:N0}. --pairs-out writes all.")
                    : "--pairs-out writes every pair to a file."
            );
        }
    }

    private void AddDifferences()
    {
        bool isRobust = _matrix.Options.Estimator.Kind == EstimatorKind.Robust;
        string other = _matrix.Options.Estimator.Kind == EstimatorKind.TwoStep ? "two-step" : "ML";
        double? Difference(PairFit pair) => MinusMl(pair.First, pair.Second);
        PairFit[] largest = [.. _matrix.Pairs.OrderByDescending(pair => Math.Abs(Difference(pair) ?? 0)).Take(Listed)];
        page.Heading($"{result.Prefix}Robust minus {other}");
        page.Paragraph(
            "Both estimate the same number where the model holds. A difference of several standard errors means that "
                + "some rows, or a column's shape, contradict it."
                + (
                    isRobust || _matrix.ScreenedRows.Count == 0
                        ? ""
                        : " The robust matrix here uses all rows, also those screened out."
                )
        );
        page.MatrixMap(
            _matrix.Names,
            MinusMl,
            limit: Math.Max(0.1, Math.Ceiling(20 * Math.Abs(Difference(largest[0]) ?? 0)) / 20),
            $"The robust entry minus the {other} one. The shades have their own scale."
        );
        var table = new TextTable("pair", "", "robust", other, "difference", "se of the entry")
        {
            IsLeftAligned = column => column < 2,
        };
        foreach (PairFit pair in largest)
        {
            double?[] numbers = [Entries(pair).Robust, Entries(pair).Other, Difference(pair), pair.StandardError];
            table.Add([
                _matrix.Names[pair.First],
                _matrix.Names[pair.Second],
                .. numbers.Select(number => TextTable.Fixed(number, 3)),
            ]);
        }

        page.Heading("The largest differences", level: 3);
        page.Table(table);
    }

    private void AddCells()
    {
        if (!_matrix.Pairs.Any(pair => pair.Cells.Count > 0))
        {
            return;
        }

        var table = new TextTable("answer", "with answer", "observed", "expected", "weight")
        {
            IsLeftAligned = column => column < 2,
        };
        foreach ((PairFit pair, PolychoricCell cell) in WorstCells(Listed))
        {
            table.Add(
                $"{_matrix.Names[pair.First]} = {result.LevelsOf(pair.First)![cell.FirstLevel]}",
                $"{_matrix.Names[pair.Second]} = {result.LevelsOf(pair.Second)![cell.SecondLevel]}",
                Invariant($"{cell.Observed:0.#}"),
                TextTable.Fixed(cell.Expected, 2),
                TextTable.Fixed(cell.Weight, 2)
            );
        }

        page.Heading(result.Prefix + "The worst-fitting cells");
        if (table.Rows.Count == 1)
        {
            page.Paragraph("No two answers occur together much more often than their pair's fit expects.");
            return;
        }

        page.Paragraph(
            "These answers occur together more often than their pair's fit expects. The weight is the share of such "
                + "rows that the fit counted. Among many cells, a few stand out by chance."
        );
        page.Table(table);
    }

    private void AddRows()
    {
        int judged = _matrix.Rows.Count(row => row.PValue >= 0),
            implausible = _matrix.Rows.Count(row => row.PValue < Implausible);
        page.Heading(result.Prefix + "The least plausible rows");
        page.Paragraph(
            Invariant($"{implausible:N0} of {judged:N0} rows have a p-value below {Implausible}, where chance alone ")
                + Invariant($"would give about {Implausible * judged:#,0.#}. Each row is compared with rows from the ")
                + "fitted model. Its misfit measures rare or conflicting values, in their standard deviations."
                + (_matrix.Options.Screen is null ? " --screen 0.001 fits again without such rows." : "")
                + (_matrix.Names.Count > ShownValues ? $" The first {ShownValues} columns are shown." : "")
        );
        var table = new TextTable("row", "misfit", "p", "reason", "its values, in the order of the columns")
        {
            IsLeftAligned = column => column >= 3,
        };
        foreach (int row in WorstRows(Listed))
        {
            RowFit fit = _matrix.Rows[row];
            string[] values = [.. result.Group.Variables.Take(ShownValues).Select(variable => ValueOf(variable, row))];
            table.Add(
                Invariant($"{result.Group.Rows[row]}"),
                TextTable.Fixed(fit.Misfit, 1),
                fit.PValue < 1e-6 ? "< 1e-06" : TextTable.Significant(fit.PValue, 2),
                MatrixSentences.Reason(fit.Reason),
                string.Join(Array.Exists(values, value => value.Contains(' ')) ? " | " : " ", values)
            );
        }

        page.Table(table, wrapsLast: true);
        if (_matrix.ScreenedRows.Count > 0)
        {
            page.Heading("The rows that were left out", level: 3);
            page.Paragraph(MatrixTables.Screening(result, MostListedRows));
        }
    }

    /// <summary>The cells that exceed their expected count the most, by their share of the Poisson deviance.</summary>
    private IEnumerable<(PairFit Pair, PolychoricCell Cell)> WorstCells(int count) =>
        _matrix
            .Pairs.SelectMany(pair => pair.Cells, (pair, cell) => (pair, cell))
            .Where(own => own.cell.Observed > own.cell.Expected && own.cell.Deviance > 4)
            .OrderByDescending(own => own.cell.Deviance)
            .Take(count);

    /// <summary>The indexes of the rows with the smallest p-values.</summary>
    private IEnumerable<int> WorstRows(int count) =>
        Enumerable
            .Range(0, _matrix.Rows.Count)
            .Where(row => !double.IsNaN(_matrix.Rows[row].PValue))
            .OrderBy(row => (_matrix.Rows[row].PValue, -_matrix.Rows[row].Misfit))
            .Take(count);

    /// <summary>The robust entry minus ML's.</summary>
    private double? MinusMl(int first, int second)
    {
        (double? robust, double? other) = Entries(_matrix.GetPair(first, second));
        return robust - other;
    }

    private (double? Robust, double? Other) Entries(PairFit pair) =>
        result.Robust is { } robust ? (robust.GetPair(pair.First, pair.Second).Rho, pair.Rho) : (pair.Rho, pair.MlRho);

    private static string ValueOf(Variable variable, int row) =>
        variable is OrdinalVariable ordinal
            ? ordinal.Levels.ElementAtOrDefault(ordinal.Codes[row]) ?? TextTable.Unknown
            : TextTable.Significant(((ContinuousVariable)variable).Values[row], 4);
}
