using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Output;

/// <summary>Fits for programs: as JSON, and as one flat table with a row each.</summary>
internal static class FitRecords
{
    public static void WriteJson(TextWriter output, LoadedInput input, IEnumerable<PairResult> pairs)
    {
        FieldList<ShownFit> fields = FitFields.Of();
        Fields Record(ShownFit fit)
        {
            Fields record = fields.Record(Outlet.Json, fit);
            if (fit.Bootstrap is { } bootstrap)
            {
                record.Add("bootstrap", RecordOf(bootstrap));
            }

            return record;
        }

        Fields Column(ColumnSummary column) => new() { { "name", column.Name }, { "kind", column.Kind.FieldName() } };
        JsonOutput.Write(
            output,
            new()
            {
                { "fits", Shown(pairs).Select(Record) },
                { "columns", input.Columns.Select(Column) },
                ShownWarnings.Of(input.CodedWarnings, text => Scope.Fit.Word(text)).Fields,
            }
        );
    }

    public static void WriteCsv(TextWriter output, IEnumerable<PairResult> pairs, int mostLevels, bool hasBootstrap)
    {
        IEnumerable<Field<ShownFit>>? ofBootstrap = hasBootstrap
            ? BootstrapColumns().Select(column => column.Within<ShownFit>(fit => fit.Bootstrap!))
            : null;
        FieldList<ShownFit> fields = FitFields.Of(Math.Max(mostLevels - 1, 0), ofBootstrap);
        CsvRecords.Write(output, [.. fields.Columns(Outlet.Csv)], Shown(pairs));
    }

    private static IEnumerable<ShownFit> Shown(IEnumerable<PairResult> pairs) =>
        pairs.SelectMany(pair => pair.Fits.Select(pair.Show));

    private static Fields RecordOf(BootstrapFigures bootstrap)
    {
        FieldList<BootstrapStatistic?> fields = BootstrapFigures.OfStatistic;
        object? Of(BootstrapStatistic? statistic) => statistic is null ? null : fields.Record(Outlet.Json, statistic);
        return new()
        {
            BootstrapFigures.OfRun.Record(Outlet.Json, bootstrap),
            fields.Record(Outlet.Json, bootstrap.Rho),
            { "rho_minus_ml", Of(bootstrap.RhoMinusMl) },
            { "point_polyserial", Of(bootstrap.PointPolyserial) },
            { "mu", Of(bootstrap.Mu) },
            { "sigma2", Of(bootstrap.Sigma2) },
            { "thresholds", bootstrap.Thresholds.Select(Of) },
        };
    }

    private static IEnumerable<Field<BootstrapFigures>> BootstrapColumns()
    {
        FieldList<BootstrapFigures> ofDifference = new()
        {
            { "rho_minus_ml", own => own.RhoMinusMl?.Estimate },
            { "rho_minus_ml_percentile", own => own.RhoMinusMl?.Percentile },
            { "rho_minus_ml_bca", own => own.RhoMinusMl?.Bca },
        };
        return
        [
            .. BootstrapFigures.OfRun.Columns(Outlet.Csv),
            .. from column in BootstrapFigures.OfStatistic.Columns(Outlet.Csv)
            select column.Within<BootstrapFigures>(own => own.Rho),
            .. ofDifference.Columns(Outlet.Csv),
        ];
    }
}
