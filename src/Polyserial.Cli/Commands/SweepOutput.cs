using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Engine.Simulation;
using Polyserial.Operations.Sweeps;

namespace Polyserial.Cli.Commands;

/// <summary>How <c>simulate</c> and <c>summarize</c> show a sweep.</summary>
internal sealed class SweepOutputOptions(ToolCommand command)
{
    private readonly Option<string> _report = command.OfferReport();
    private readonly Option<string> _repetitions = command.Offer(
        "--repetitions-out",
        "FILE.csv",
        "Write every repetition's fits."
    );

    private readonly Option<string> _axis = command.Offer(
        "--axis",
        "FACTOR",
        "The factor along the report's x axis, such as n or alpha. Default: epsilon, missing, n or rho, if it varies."
    );

    public SweepOutput Read(GivenFlags given, OutputPaths paths, string folder, Func<SimulationDesign> design)
    {
        SideFile? Claim(Option<string> option)
        {
            SideFile? file = paths.Claim(given.Parsed, option, command.Terminal);
            BadArgument.ThrowIf(
                file is not null && Sweep.OwnsFile(OutputPaths.Resolve(folder), file.Path),
                $"{option.Name} would overwrite a file of the sweep. Choose another name."
            );
            return file;
        }

        var output = new SweepOutput(given.Format, Claim(_report), Claim(_repetitions), given.Parsed.GetValue(_axis));
        if (output.Axis is { } axis)
        {
            BadArgument.ThrowIf(output.Report is null, "--axis is that of a report. Add --report, or leave it out.");
            string[] varying = SweepSentences.Varying(SweepSentences.Factors, design().EmptyCells());
            BadArgument.ThrowIf(
                !varying.Contains(axis),
                $"--axis must be a factor that varies in this design, not '{axis}'. Those are: "
                    + $"{string.Join(", ", varying.DefaultIfEmpty("none"))}."
            );
        }

        return output;
    }
}

/// <summary>Prints a sweep, and writes the files that were asked for.</summary>
internal sealed record SweepOutput(OutputFormat Format, SideFile? Report, SideFile? Repetitions, string? Axis)
{
    private static Field<SimulationCell>[] CellRecord =>
    [.. CellFields.All.Select(name => new Field<SimulationCell>(name, cell => cell[name]))];

    /// <summary>Shows the summary, or where it is null that a shard is done and others are not.</summary>
    public int Show(Terminal terminal, SweepSummary? summary)
    {
        if (Format == OutputFormat.Json)
        {
            Fields fields = new()
            {
                { "complete", summary?.IsComplete ?? false },
                { "missing", summary?.Missing },
                { "backends", summary?.Backends },
                { "cells", RecordOutput.Records(CellRecord, summary?.Cells ?? []) },
                { "precision", summary?.Precision.ChoiceName() },
            };
            JsonOutput.Write(terminal.Out, fields);
        }

        if (summary is null)
        {
            terminal.Note("This shard is done. Once the others are, 'polyserial summarize' gives the summary.");
            return ExitCode.Done;
        }

        if (Format == OutputFormat.Csv)
        {
            summary.WriteCsv(terminal.Out);
        }
        else if (Format == OutputFormat.Text)
        {
            var page = new TextPage(terminal.Out);
            page.Add(SweepSentences.Heading(summary));
            page.Add(SweepTable.Of(summary));
            page.Add(SweepSentences.LeftOut(summary));
        }

        SweepSentences.Missing(summary).ToList().ForEach(text => terminal.Warn(text));
        Report?.Try(path => SweepReport.Write(path, summary, Axis));
        Repetitions?.Try(path => AtomicFile.WriteText(path, summary.WriteRepetitionsCsv));
        return Report is { HasFailed: true } || Repetitions is { HasFailed: true } ? ExitCode.BadUsage
            : summary.IsComplete ? ExitCode.Done
            : ExitCode.NoUsableResult;
    }
}
