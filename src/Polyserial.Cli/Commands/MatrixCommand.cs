using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Data;
using Polyserial.Data.Variables;
using Polyserial.Engine;
using Polyserial.Shared;

namespace Polyserial.Cli.Commands;

internal sealed class MatrixCommand : ExampleCommand
{
    private readonly Terminal _terminal;
    private readonly InputOptions _input = InputOptions.ForColumns();
    private readonly MatrixModelOptions _model = new();
    private readonly FormatOption _format = new();
    private readonly MachineOptions _machine = new();
    private readonly TextOption _pairsOut = new(
        "--pairs-out",
        "FILE.csv",
        "Write each pair's estimate, interval and status."
    );
    private readonly TextOption _rowsOut = new("--rows-out", "FILE.csv", "Write each row's misfit and its p-value.");
    private readonly TextOption _drawsOut = new("--draws-out", "FILE.csv", "Write each resample's entries.");
    private readonly TextOption _report = new("--report", "FILE.html", "Write a page with the results in pictures.");

    public MatrixCommand(Terminal terminal)
        : base(
            "matrix",
            "Estimate the polychoric, polyserial and Pearson correlations of all columns.",
            "polyserial matrix questionnaire.csv --screen 0.001 --report matrix.html"
        )
    {
        _terminal = terminal;
        _input.AddTo(this);
        _model.AddTo(this);
        Array.ForEach<Option>([_pairsOut, _rowsOut, _drawsOut, _report], Add);
        _format.AddTo(this);
        _machine.AddTo(this);
    }

    protected override int Run(ParseResult parsed)
    {
        OutputFormat format = _format.Read(parsed);
        MatrixOptions options = _model.Read(parsed) with
        {
            Execution = _machine.Read(parsed, _terminal),
            RowMisfit = (parsed.GetValue(_rowsOut) ?? parsed.GetValue(_report)) is not null,
        };
        RefuseWhatNoOutputShows(parsed, options, format);
        LoadedColumns input = _input.LoadColumns(parsed, _terminal);
        OutputPaths paths = new OutputPaths().Protect(input.Path);
        SideFile? pairs = paths.Claim(parsed, _pairsOut, _terminal),
            rows = paths.Claim(parsed, _rowsOut, _terminal),
            draws = paths.Claim(parsed, _drawsOut, _terminal),
            report = paths.Claim(parsed, _report, _terminal);

        List<MatrixResult> results = Analyse(input, options, compares: report is not null);
        string[] warnings =
        [
            .. InputWarning.Summarise(input.CodedWarnings.Concat(results.SelectMany(result => result.Group.Warnings))).Select(text => Scope.Matrix.Word(text)),
            .. _model.WithoutEffect(parsed, results[0].Matrix),
            .. MatrixResult.WarningsOf(results),
        ];
        Array.ForEach(warnings, text => _terminal.Warn(text));
        Print(format, input, results);
        pairs?.Try(path => AtomicFile.WriteText(path, writer => MatrixCsv.Pairs(writer, results)));
        rows?.Try(path => AtomicFile.WriteText(path, writer => MatrixCsv.Rows(writer, results)));
        draws?.Try(path => AtomicFile.WriteText(path, writer => MatrixCsv.Draws(writer, results)));
        report?.Try(path => MatrixReport.Write(path, input, results, warnings));
        bool failed = input.Named && results.Exists(result => result.Matrix.Pairs.Any(pair => pair.Rho is null));
        return paths.HasFailed ? ExitCode.BadUsage
            : failed ? ExitCode.NoUsableResult
            : ExitCode.Done;
    }

    private void RefuseWhatNoOutputShows(ParseResult parsed, MatrixOptions options, OutputFormat format)
    {
        bool hasFile =
            (parsed.GetValue(_pairsOut) ?? parsed.GetValue(_drawsOut) ?? parsed.GetValue(_report)) is not null;
        string? fault =
            options.Resamples == 0 && parsed.GetValue(_drawsOut) is not null
                ? "--draws-out writes the bootstrap's draws. Add --resamples N."
            : format == OutputFormat.Csv && options.Covariance
                ? "--format csv prints only the matrix, and has no place for --covariance. Use --format json."
            : format == OutputFormat.Csv && _model.SetsIntervals(parsed) && !hasFile
                ? "--format csv prints only the matrix. For its intervals, add --pairs-out FILE.csv."
            : format == OutputFormat.Csv && options.Resamples > 0 && !hasFile
                ? "--format csv prints only the matrix. For the bootstrap, add --pairs-out FILE.csv."
            : null;
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }

    private List<MatrixResult> Analyse(LoadedColumns input, MatrixOptions options, bool compares)
    {
        var results = new List<MatrixResult>();
        var other = new MatrixOptions
        {
            Estimator =
                options.Estimator == CorrelationEstimator.Robust
                    ? CorrelationEstimator.MaximumLikelihood
                    : CorrelationEstimator.Robust,
            Transform = options.Transform,
            Execution = options.Execution,
        };
        CancellationToken interrupt = _terminal.ListenForInterrupt();
        long more = compares ? input.Variables.Count * (input.Variables.Count - 1L) / 2 : 0;
        ProgressDisplay.Run(_terminal, "steps", report =>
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
                CorrelationMatrix matrix = UsageException.ForBadArguments(input.SourceName, () =>
                    MixedCorrelation.Fit(data, options, first, interrupt)
                );
                results.Add(new(group, matrix, compares ? MixedCorrelation.Fit(data, other, second, interrupt) : null));

                // One seed repeats the whole command.
                options = options with { Seed = matrix.Options.Seed };
            }
        });
        return results;
    }

    private void Print(OutputFormat format, LoadedColumns input, List<MatrixResult> results)
    {
        switch (format)
        {
            case OutputFormat.Json:
                MatrixJson.Write(_terminal.Out, input, results);
                break;
            case OutputFormat.Csv:
                MatrixTables.LeftOut(input).ToList().ForEach(text => _terminal.Note(text));
                foreach (MatrixResult result in results.Where(result => result.Matrix.Options.Screen is not null))
                {
                    _terminal.Note(result.Prefix + MatrixTables.Screening(result, int.MaxValue));
                }

                MatrixCsv.Square(_terminal.Out, results);
                break;
            default:
                MatrixText.Write(_terminal.Out, input, results);
                break;
        }
    }
}
