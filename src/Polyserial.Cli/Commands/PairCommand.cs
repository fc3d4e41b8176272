using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Data;
using Polyserial.Data.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

/// <summary>A command that reads a table, analyses its pairs of x and y, and prints and reports the fits.</summary>
internal abstract class PairCommand : ExampleCommand
{
    /// <summary>Beyond this, CSV and JSON are printed as they come, and an error may leave them unfinished.</summary>
    private const int MostHeldPairs = 1000;

    /// <summary>
    /// A progress bar takes longer to load than so many fits usually take. They get lines, if need be.
    /// </summary>
    private const int MostPairsWithoutBar = 200;

    private readonly InputOptions _input = new();
    private readonly ModelOptions _model = new();
    private readonly FormatOption _format = new();
    private readonly MachineOptions _machine = new();
    private readonly TextOption _weightsOut = new("--weights-out", "FILE.csv", "Write each row's weight in each fit.");
    private readonly TextOption _report = new("--report", "FILE.html", "Write a page with the results in pictures.");

    protected PairCommand(string name, string description, string example, Terminal terminal)
        : base(name, description, example)
    {
        Terminal = terminal;
        _input.AddTo(this);
        _model.AddTo(this);
        Add(_weightsOut);
        Add(_report);
        _format.AddTo(this);
        _machine.AddTo(this);
    }

    protected Terminal Terminal { get; }

    /// <summary>Whether each fit comes with a bootstrap.</summary>
    protected virtual bool Resamples => false;

    protected sealed override int Run(ParseResult parsed)
    {
        ModelChoice model = _model.Read(parsed);
        OutputFormat format = _format.Read(parsed);
        ExecutionOptions execution = _machine.Read(parsed, Terminal);
        LoadedInput input = _input.Load(parsed, Terminal);
        OutputPaths paths = new OutputPaths().Protect(input.Path);
        SideFile? weightsFile = paths.Claim(parsed, _weightsOut, Terminal),
            report = paths.Claim(parsed, _report, Terminal);
        InputWarning.Summarise(input.CodedWarnings).ToList().ForEach(Terminal.Warn);

        using WeightsFile? weights = weightsFile is null ? null : new(weightsFile);
        using var batch = new PairBatch(input, model, execution)
        {
            OnResult = weights is null ? null : weights.Add,
            DetailedPairs =
                report is not null ? FitReport.DetailedPairs
                : format == OutputFormat.Text ? FitText.DetailedPairs
                : 0,
            WantsPaths = report is not null,
        };
        bool streams = format != OutputFormat.Text && report is null && input.PairCount > MostHeldPairs;
        List<PairResult> held = [];
        bool hasBar = input.PairCount > MostPairsWithoutBar || Resamples;
        ProgressDisplay.Run(
            hasBar && (!streams || Console.IsOutputRedirected)
                ? Terminal
                : Terminal with
                {
                    IsInteractive = () => false,
                },
            Resamples ? "resamples" : "pairs",
            progress =>
            {
                IEnumerable<PairResult> results = Analyse(parsed, batch, paths, progress);
                if (streams)
                {
                    Print(format, input, results, input.MostLevels);
                }
                else
                {
                    held.AddRange(results);
                }
            }
        );
        weights?.Commit();
        batch.Warnings.Messages.ToList().ForEach(text => Terminal.Warn(text));
        if (!streams)
        {
            Print(format, input, held, held.Max(pair => pair.Levels.Length));
        }

        report?.Try(path => FitReport.Write(path, input, held));
        return paths.HasFailed ? ExitCode.BadUsage
            : input.Named && batch.HasUnusableFit ? ExitCode.NoUsableResult
            : ExitCode.Done;
    }

    /// <summary>Runs the batch's <see cref="FitRequest"/>s as each pair's result is asked for, in order.</summary>
    protected abstract IEnumerable<PairResult> Analyse(
        ParseResult parsed,
        PairBatch batch,
        OutputPaths paths,
        Action<long, long> progress
    );

    private void Print(OutputFormat format, LoadedInput input, IEnumerable<PairResult> pairs, int mostLevels)
    {
        switch (format)
        {
            case OutputFormat.Json:
                FitJson.Write(Terminal.Out, input, pairs);
                break;
            case OutputFormat.Csv:
                FitCsv.Write(Terminal.Out, pairs, mostLevels, Resamples);
                break;
            default:
                FitText.Write(Terminal.Out, input, [.. pairs]);
                break;
        }
    }
}
