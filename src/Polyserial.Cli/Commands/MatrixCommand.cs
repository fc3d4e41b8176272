using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Data;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Commands;

internal sealed class MatrixCommand : ToolCommand
{
    private readonly InputOptions _input;
    private readonly Option<string> _pairsOut;
    private readonly Option<string> _drawsOut;
    private readonly Option<string> _report;

    public MatrixCommand(Terminal terminal)
        : base(
            "matrix",
            Scope.Matrix,
            "Estimate the polychoric, polyserial and Pearson correlations of all columns.",
            "polyserial matrix questionnaire.csv --screen 0.001 --report matrix.html",
            terminal
        )
    {
        _input = new(this);
        _pairsOut = Offer("--pairs-out", "FILE.csv", "Write each pair's estimate, interval and status.");
        _drawsOut = Offer("--draws-out", "FILE.csv", "Write each resample's entries.");
        _report = OfferReport();
    }

    protected override int Run(GivenFlags given)
    {
        OutputFormat format = given.Format;
        bool judgesRows = given.Has(Setting.RowMisfit) || given.Parsed.GetValue(_report) is not null;
        MatrixOptions options = given.Matrix(given.Execution(), judgesRows) with
        {
            Covariance = given.Has(Setting.Covariance),
        };
        RefuseWhatNoOutputShows(given, options);

        LoadedColumns input = _input.Load(given, LoadedColumns.Read);
        OutputPaths paths = new OutputPaths().Protect(input.Path);
        SideFile? pairs = paths.Claim(given.Parsed, _pairsOut, Terminal);
        SideFile? rows = paths.Claim(given.Parsed, given.OptionOf(Setting.RowMisfit), Terminal);
        SideFile? draws = paths.Claim(given.Parsed, _drawsOut, Terminal);
        SideFile? report = paths.Claim(given.Parsed, _report, Terminal);

        List<MatrixResult> results = Analyse(input, options, compares: report is not null);
        results = given.Has(Setting.Statistics) ? WithStatistics(results, options) : results;
        Phrase[] warnings =
        [
            .. InputWarnings.Summarise(input.CodedWarnings.Concat(results.SelectMany(result => result.Group.Warnings))),
            .. MatrixResult.WarningsOf(results),
        ];
        Array.ForEach(warnings, Terminal.Warn);

        Print(format, input, results);
        pairs?.Try(path => AtomicFile.WriteText(path, writer => MatrixRecords.WritePairs(writer, results)));
        rows?.Try(path => AtomicFile.WriteText(path, writer => MatrixRecords.WriteRows(writer, results)));
        draws?.Try(path => AtomicFile.WriteText(path, writer => MatrixRecords.WriteDraws(writer, results)));
        report?.Try(path => MatrixReport.Write(path, input, results, warnings));
        bool failed = input.Named && results.Exists(result => result.Matrix.Pairs.Any(pair => pair.Rho is null));
        return paths.HasFailed ? ExitCode.BadUsage
            : failed ? ExitCode.NoUsableResult
            : ExitCode.Done;
    }

    private void RefuseWhatNoOutputShows(GivenFlags given, MatrixOptions options)
    {
        const string OnlyMatrix = "--format csv prints only the matrix";
        bool hasDraws = given.Parsed.GetValue(_drawsOut) is not null;
        BadArgument.ThrowIf(
            hasDraws && options.Resamples == 0,
            "--draws-out writes the bootstrap's draws. Add --resamples N."
        );
        BadArgument.ThrowIf(
            given.Has(Setting.Statistics) && given.Format != OutputFormat.Json,
            $"{Setting.Statistics} adds to the JSON only. Add {Remedy.Use(Setting.Format, "json")}."
        );
        if (given.Format != OutputFormat.Csv)
        {
            return;
        }

        bool hasFile = hasDraws || (given.Parsed.GetValue(_pairsOut) ?? given.Parsed.GetValue(_report)) is not null;
        BadArgument.ThrowIf(options.Covariance, $"{OnlyMatrix}, and has no place for --covariance. Use --format json.");
        BadArgument.ThrowIf(
            !hasFile && (given.Has(Setting.Interval) || given.Has(Setting.Confidence)),
            $"{OnlyMatrix}. For its intervals, add --pairs-out FILE.csv."
        );
        BadArgument.ThrowIf(
            !hasFile && options.Resamples > 0,
            $"{OnlyMatrix}. For the bootstrap, add --pairs-out FILE.csv."
        );
        BadArgument.ThrowIf(
            options.MinusMl && given.Parsed.GetValue(_pairsOut) is null,
            $"{OnlyMatrix}. For the differences from ML, add --pairs-out FILE.csv."
        );
    }

    private List<MatrixResult> Analyse(LoadedColumns input, MatrixOptions options, bool compares)
    {
        var results = new List<MatrixResult>();
        var other = new MatrixOptions
        {
            Estimator =
                options.Estimator.Kind == EstimatorKind.Robust
                    ? Estimator.MaximumLikelihood
                    : Estimator.Of(EstimatorKind.Robust),
            Correction = options.Correction,
            Transform = options.Transform,
            Execution = options.Execution,
        };
        CancellationToken interrupt = Terminal.ListenForInterrupt();
        long more = compares ? input.Variables.Count * (input.Variables.Count - 1L) / 2 : 0;
        ProgressDisplay.Run(Terminal, "steps", report =>
        {
            long own = 0;
            void Report(long done) => report((results.Count * (own + more)) + done, input.GroupCount * (own + more));
            var first = new Immediate<MatrixProgress>(now =>
            {
                own = now.Total;
                Report(now.Done);
            });
            var second = new Immediate<MatrixProgress>(now => Report(own + now.Done));
            foreach (ColumnGroup group in input.Groups)
            {
                MatrixData data = MatrixResult.DataOf(group);
                CorrelationMatrix matrix = BadArgument.Blame(input.SourceName, () =>
                    MixedCorrelation.Fit(data, options, first, interrupt)
                );
                results.Add(new(group, matrix, compares ? MixedCorrelation.Fit(data, other, second, interrupt) : null));

                // One seed repeats the whole command.
                options = options with { Seed = matrix.Options.Seed };
            }
        });
        return results;
    }

    private List<MatrixResult> WithStatistics(List<MatrixResult> results, MatrixOptions options)
    {
        static (string?, MatrixData, ModelScope) Describe(MatrixResult own) =>
            (own.Group.Group, MatrixResult.DataOf(own.Group), new() { ScreenedRows = own.Matrix.ScreenedRows });

        CancellationToken interrupt = Terminal.ListenForInterrupt();
        ModelStatistics[] models = StatisticsFields.Fit(results.ConvertAll(Describe), options, interrupt);
        return [.. results.Select((result, group) => result with { Statistics = models[group] })];
    }

    private void Print(OutputFormat format, LoadedColumns input, List<MatrixResult> results)
    {
        switch (format)
        {
            case OutputFormat.Json:
                MatrixRecords.WriteJson(Terminal.Out, input, results);
                break;
            case OutputFormat.Csv:
                MatrixTables.LeftOut(input).ToList().ForEach(text => Terminal.Note(text));
                foreach (MatrixResult result in results.Where(result => result.Matrix.Options.Screen is not null))
                {
                    Terminal.Note(result.Prefix + MatrixTables.Screening(result, int.MaxValue));
                }

                MatrixRecords.WriteSquare(Terminal.Out, results);
                break;
            default:
                MatrixText.Write(Terminal.Out, input, results);
                break;
        }
    }
}
