using Polyserial.Cli.Analysis;
using Polyserial.Engine;
using Polyserial.Shared;

namespace Polyserial.Cli.Output;

/// <summary>The CSV tables of <c>matrix</c>. With <c>--by</c>, each starts with a column for the group.</summary>
internal static class MatrixCsv
{
    public static void Square(TextWriter output, List<MatrixResult> results)
    {
        CsvWriter csv = Begin(output, results, ["variable", .. results[0].Matrix.Names]);
        foreach (MatrixResult result in results)
        {
            double[,] correlation = result.Matrix.GetCorrelation();
            foreach ((int row, string name) in result.Matrix.Names.Index())
            {
                Start(csv, result).Text(name);
                for (int column = 0; column < result.Matrix.Names.Count; column++)
                {
                    csv.Number(correlation[row, column]);
                }

                csv.EndRow();
            }
        }
    }

    public static void Pairs(TextWriter output, List<MatrixResult> results)
    {
        const string Header =
            "first second kind status n rho se ci_low ci_high p_value repaired bootstrap_se bootstrap_bias "
            + "percentile_low percentile_high warning_codes";
        CsvWriter csv = Begin(output, results, Header.Split(' '));
        foreach (MatrixResult result in results)
        {
            IReadOnlyList<string> names = result.Matrix.Names;
            double[,]? repaired = result.Matrix.GetRepaired();
            foreach (PairFit pair in result.Matrix.Pairs)
            {
                Interval? interval = pair.Interval;
                BootstrapStatistic? bootstrap = pair.Bootstrap;
                Start(csv, result).Text(names[pair.First]).Text(names[pair.Second]);
                csv.Text(pair.Kind.FieldName()).Text(pair.Status.FieldName()).Number(pair.N);
                csv.Number(pair.Rho).Number(pair.StandardError).Number(interval?.Lower).Number(interval?.Upper);
                csv.Number(pair.PValue).Number(repaired?[pair.First, pair.Second]);
                csv.Number(bootstrap?.StandardError).Number(bootstrap?.Bias);
                csv.Number(bootstrap?.Percentile?.Lower).Number(bootstrap?.Percentile?.Upper);
                csv.Text(string.Join(' ', pair.Warnings.Select(warning => warning.Code))).EndRow();
            }
        }
    }

    public static void Rows(TextWriter output, List<MatrixResult> results)
    {
        CsvWriter csv = Begin(output, results, ["row", "n_values", "misfit", "p_value", "screened"]);
        foreach (MatrixResult result in results)
        {
            HashSet<int> screened = [.. result.Matrix.ScreenedRows];
            foreach ((int row, RowFit fit) in result.Matrix.Rows.Index())
            {
                Start(csv, result).Number(result.Group.Rows[row]).Number(fit.Values);
                csv.Number(fit.Misfit).Number(fit.PValue).Number(screened.Contains(row) ? 1 : 0).EndRow();
            }
        }
    }

    public static void Draws(TextWriter output, List<MatrixResult> results)
    {
        CorrelationMatrix any = results[0].Matrix;
        CsvWriter csv = Begin(
            output,
            results,
            ["resample", .. any.Pairs.Select(pair => MatrixTables.NameOf(any, pair))]
        );
        foreach (MatrixResult result in results)
        {
            for (int resample = 0; resample < any.Options.Resamples; resample++)
            {
                Start(csv, result).Number(resample + 1);
                foreach (PairFit pair in result.Matrix.Pairs)
                {
                    csv.Number(pair.Bootstrap?.Draws.Span[resample]);
                }

                csv.EndRow();
            }
        }
    }

    private static CsvWriter Begin(TextWriter output, List<MatrixResult> results, string[] header)
    {
        var csv = new CsvWriter(output);
        csv.Header(results[0].Group.Group is null ? header : ["group", .. header]);
        return csv;
    }

    private static CsvWriter Start(CsvWriter csv, MatrixResult result) =>
        result.Group.Group is { } group ? csv.Text(group) : csv;
}
