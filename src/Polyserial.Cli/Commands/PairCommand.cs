using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Data;
using Polyserial.Data.Variables;

namespace Polyserial.Cli.Commands;

/// <summary>A command that reads a table, analyses its pairs of x and y, and prints and reports the fits.</summary>
internal abstract class PairCommand : ToolCommand
{
    /// <summary>Beyond this, CSV and JSON are printed as they come, and an error may leave them unfinished.</summary>
    private const int MostHeldPairs = 1000;

    /// <summary>
    /// A progress bar takes longer to load than so many fits usually take. They get lines, if need be.
    /// </summary>
    private const int MostPairsWithoutBar = 200;

    private readonly InputOptions _input;
    private readonly Option<string> _report;

    protected PairCommand(string name, Scope scope, string description, string example, Terminal terminal)
        : base(name, scope, description, example, terminal)
    {
        _input = new(this);
        _report = OfferReport();
    }

    private bool Resamples => Terminal.Command == Scope.Bootstrap;

    protected sealed override int Run(GivenFlags given)
    {
        FitChoices model = FitChoices.ForFile(given, Resamples);
        OutputFormat format = given.Format;
        ExecutionOptions execution = given.Execution();
        LoadedInput input = _input.Load(given, LoadedInput.Read);
        OutputPaths paths = new OutputPaths().Protect(input.Path);
        SideFile? weightsFile = paths.Claim(given.Parsed, given.OptionOf(Setting.RowWeights), Terminal);
        SideFile? report = paths.Claim(given.Parsed, _report, Terminal);
        InputWarnings.Summarise(input.CodedWarnings).ToList().ForEach(Terminal.Warn);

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
                IEnumerable<PairResult> results = Analyse(given, batch, paths, progress);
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
        batch.Warnings.Messages.ToList().ForEach(Terminal.Warn);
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
        GivenFlags given,
        PairBatch batch,
        OutputPaths paths,
        Action<long, long> progress
    );

    private void Print(OutputFormat format, LoadedInput input, IEnumerable<PairResult> pairs, int mostLevels)
    {
        switch (format)
        {
            case OutputFormat.Json:
                FitRecords.WriteJson(Terminal.Out, input, pairs);
                break;
            case OutputFormat.Csv:
                FitRecords.WriteCsv(Terminal.Out, pairs, mostLevels, Resamples);
                break;
            default:
                FitText.Write(Terminal.Out, input, [.. pairs]);
                break;
        }
    }
}

internal sealed class FitCommand(Terminal terminal)
    : PairCommand(
        "fit",
        Scope.Fit,
        "Estimate the polyserial correlation of continuous with ordinal columns.",
        "polyserial fit survey.csv --x stress --y satisfaction",
        terminal
    )
{
    protected override IEnumerable<PairResult> Analyse(
        GivenFlags given,
        PairBatch batch,
        OutputPaths paths,
        Action<long, long> progress
    )
    {
        static FitFigures[] Figures(FitRequest request, IReadOnlyList<FitResult> fits) =>
            [.. fits.Select(fit => new FitFigures(request.Data, fit))];

        return batch
            .Session.FitEach(batch, Figures, Terminal.ListenForInterrupt())
            .Select(
                (figures, index) =>
                {
                    progress(index + 1, batch.Count);
                    return batch.Add(figures);
                }
            );
    }
}
