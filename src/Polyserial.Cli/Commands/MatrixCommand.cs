using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Commands;

internal sealed class MatrixCommand : ToolCommand
{
    private const string RepairPlace = " The text and JSON output and --pairs-out hold the nearest matrix.";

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
            SeedsByCompleteRows = true,
        };
        RefuseWhatNoOutputShows(given, options);

        LoadedColumns input = _input.Load(given, LoadedColumns.Read);
        OutputPaths paths = new OutputPaths().Protect(input.Path);
        SideFile? pairs = paths.Claim(given.Parsed, _pairsOut, Terminal);
        SideFile? rows = paths.Claim(given.Parsed, given.OptionOf(Setting.RowMisfit), Terminal);
        SideFile? draws = paths.Claim(given.Parsed, _drawsOut, Terminal);
        SideFile? report = paths.Claim(given.Parsed, _report, Terminal);

        (List<MatrixResult> results, Warning[] ofModels, Phrase[] warnings) = Analyse(input, options, given);
        Array.ForEach(warnings, Terminal.Warn);

        Print(format, input, results, ofModels);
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
        BadArgument.ThrowIf(
            given.Has(Setting.MissingValues) && !given.Has(Setting.Statistics),
            $"{Setting.MissingValues} applies only to {Setting.Statistics}. The matrix is always pairwise."
        );
        BadArgument.ThrowIf(
            given.Has(Setting.Imputation) && given.Parsed.GetValue(_report) is not null,
            $"--report judges rows, which does not apply to imputed data sets. Ask for it with the original data."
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

    private (List<MatrixResult> Results, Warning[] OfModels, Phrase[] Warnings) Analyse(
        LoadedColumns input,
        MatrixOptions options,
        GivenFlags given
    )
    {
        var operation = new MatrixOperation(input, text => Scope.Matrix.Word(text))
        {
            Compares = given.Parsed.GetValue(_report) is not null,
        };
        CancellationToken interrupt = Terminal.ListenForInterrupt();
        List<MatrixResult> results = [];
        Warning[] ofModels = [];
        ProgressDisplay.Run(Terminal, "steps", progress =>
            results = operation.Fit(input.Groups, input.SourceName, options, progress, interrupt)
        );
        if (given.Has(Setting.Statistics))
        {
            List<KeptMatrix> groups = results.ConvertAll(result => result.Kept);
            (ModelStatistics[] models, ofModels) = new StatisticsOperation().Fit(groups, interrupt);
            results = [.. results.Select((result, group) => result with { Statistics = models[group] })];
        }

        static Phrase TextOf(Warning own) => own.Code == "not_positive_definite" ? own.Text + RepairPlace : own.Text;
        return (results, ofModels, [.. operation.Warnings(results).Concat(ofModels).Select(TextOf)]);
    }

    private void Print(OutputFormat format, LoadedColumns input, List<MatrixResult> results, Warning[] ofModels)
    {
        switch (format)
        {
            case OutputFormat.Json:
                MatrixRecords.WriteJson(Terminal.Out, input, results, ofModels);
                break;
            case OutputFormat.Csv:
                MatrixTables.LeftOut(input).ToList().ForEach(text => Terminal.Note(text));
                foreach (MatrixResult result in results.Where(result => result.Matrix.Options.Screen is not null))
                {
                    Terminal.Note(result.Prefix + MatrixTables.Screening(result));
                }

                MatrixRecords.WriteSquare(Terminal.Out, results);
                break;
            default:
                MatrixText.Write(Terminal.Out, input, results);
                break;
        }
    }
}
