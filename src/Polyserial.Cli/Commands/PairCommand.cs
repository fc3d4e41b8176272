using System.CommandLine;
using Polyserial.Cli.Analysis;
using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Cli.Shell;
using Polyserial.Data.Variables;
using Polyserial.Engine;

namespace Polyserial.Cli.Commands;

/// <summary>A command that reads a table, analyses its pairs of x and y, and prints and reports the fits.</summary>
internal abstract class PairCommand : ExampleCommand
{
    private readonly InputOptions _input;
    private readonly ModelOptions _model = new();
    private readonly FormatOption _format = new();
    private readonly MachineOptions _machine = new();
    private readonly TextOption _weightsOut = new("--weights-out", "FILE.csv", "Write each row's weight in each fit.");
    private readonly TextOption _report = new("--report", "FILE.html", "Write a page with the results in pictures.");

    protected PairCommand(string name, string description, string example, Terminal terminal, bool offerClusters)
        : base(name, description, example)
    {
        (Terminal, _input) = (terminal, new(offerClusters));
        _input.AddTo(this);
        _model.AddTo(this);
        Add(_weightsOut);
        Add(_report);
        _format.AddTo(this);
        _machine.AddTo(this);
    }

    protected Terminal Terminal { get; }

    protected sealed override int Run(ParseResult parsed)
    {
        (ModelChoice model, OutputFormat format) = (_model.Read(parsed), _format.Read(parsed));
        ExecutionOptions execution = _machine.Read(parsed, Terminal);
        LoadedInput input = _input.Load(parsed, Terminal);
        OutputPaths paths = new OutputPaths().Protect(input.Path);
        (string? weightsPath, string? reportPath) = (paths.Claim(parsed, _weightsOut), paths.Claim(parsed, _report));
        input.CodedWarnings.ToList().ForEach(warning => Terminal.Warn(warning.Message));

        using WeightsFile? weights = weightsPath is null ? null : new(weightsPath);
        using var batch = new PairBatch(input, model, execution)
        {
            OnResult = weights is null ? null : weights.Add,
            DetailedPairs =
                reportPath is not null ? FitReport.DetailedPairs
                : format == OutputFormat.Text ? FitText.DetailedPairs
                : 0,
            WantsPaths = reportPath is not null,
        };
        Analyse(parsed, batch, paths);
        weights?.Commit();
        foreach (
            string warning in batch
                .Results.SelectMany(pair => pair.AllWarnings(named: batch.Results.Count > 1))
                .Distinct()
        )
        {
            Terminal.Warn(warning);
        }

        Action<TextWriter, LoadedInput, IReadOnlyList<PairResult>> print = format switch
        {
            OutputFormat.Json => FitJson.Write,
            OutputFormat.Csv => (output, _, pairs) => FitCsv.Write(output, pairs),
            _ => FitText.Write,
        };
        print(Terminal.Out, input, batch.Results);
        if (reportPath is not null)
        {
            FitReport.Write(reportPath, input, batch.Results);
        }

        bool failed =
            input.Named
            && batch.Results.Any(pair => pair.Fits.Any(fit => !fit.Fit.IsUsable || fit.Bootstrap is { Rho: null }));
        return failed ? ExitCode.NoUsableResult : ExitCode.Done;
    }

    /// <summary>Runs the batch's <see cref="FitRequest"/>s, and hands it each pair's results in order.</summary>
    protected abstract void Analyse(ParseResult parsed, PairBatch batch, OutputPaths paths);
}
