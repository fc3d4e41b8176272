using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Output;

/// <summary>A matrix as a researcher reads it: its lower triangle, in blocks that fit a terminal.</summary>
internal static class MatrixText
{
    private const int MostWidth = 120;
    private const int MostListedPairs = 45;

    public static void Write(TextWriter output, LoadedColumns input, List<MatrixResult> results)
    {
        var page = new TextPage(output);
        page.Add(MatrixTables.LeftOut(input));
        foreach (MatrixResult result in results)
        {
            CorrelationMatrix matrix = result.Matrix;
            page.Add(MatrixTables.Columns(result), result.Group.Group is null ? null : result.Prefix.TrimEnd());
            page.Add(MatrixTables.Summary(result, int.MaxValue));
            double[,] correlation = matrix.GetCorrelation();
            AddTriangle(page, null, matrix.Names, (i, j) => TextTable.Fixed(correlation[i, j], 3));
            if (matrix.GetRepaired() is { } repaired)
            {
                string title = $"The nearest correlation matrix (largest change {Captions.Four(matrix.LargestChange)})";
                AddTriangle(page, title, matrix.Names, (i, j) => TextTable.Fixed(repaired[i, j], 3));
            }

            if (matrix.Pairs.Count <= MostListedPairs || matrix.Options.Resamples > 0 || matrix.Options.MinusMl)
            {
                page.Add(MatrixTables.Pairs(matrix, matrix.Pairs));
            }
            else
            {
                page.Add([
                    "--pairs-out FILE.csv or --format json gives each pair's standard error, interval and status.",
                ]);
            }

            if (!matrix.Covariance.IsEmpty)
            {
                AddTriangle(
                    page,
                    "The covariance of the entries (--format json gives it in full precision)",
                    [.. matrix.Pairs.Select(pair => MatrixSentences.NameOf(matrix, pair))],
                    (i, j) => TextTable.Significant(matrix.Covariance.Span[(i * matrix.Pairs.Count) + j], 3)
                );
            }
        }
    }

    private static void AddTriangle(
        TextPage page,
        string? title,
        IReadOnlyList<string> names,
        Func<int, int, string> entry
    )
    {
        int labels = names.Max(name => name.Length),
            least = entry(0, 0).Length + 1;
        for (int first = 0, end = 0; first < names.Count; first = end, title = null)
        {
            for (int used = labels; end < names.Count; end++)
            {
                used += Math.Max(names[end].Length, least) + 2;
                if (used > Math.Min(MostWidth, Screen.OutputWidth) && end > first + 1)
                {
                    break;
                }
            }

            var table = new TextTable(["", .. names.Take(first..end)]);
            for (int row = first; row < names.Count; row++)
            {
                string[] cells = new string[Math.Min(end, row + 1) - first + 1];
                for (int i = 0; i < cells.Length; i++)
                {
                    cells[i] = i == 0 ? names[row] : entry(row, first + i - 1);
                }

                table.Add(cells);
            }

            page.Add(table, title);
        }
    }
}
