using Polyserial.Cli.Formatting;
using Polyserial.Cli.Output;
using Polyserial.Cli.Reports;
using Polyserial.Engine.Simulation;
using Polyserial.Shared;

namespace Polyserial.Cli.Commands;

/// <summary>Prints a sweep, and writes the files that were asked for.</summary>
internal sealed record SweepOutput(OutputFormat Format, SideFile? Report, SideFile? Repetitions)
{
    /// <summary>Shows the summary, or where it is null that a shard is done and others are not.</summary>
    public int Show(Terminal terminal, SweepSummary? summary)
    {
        if (Format == OutputFormat.Json)
        {
            JsonOutput.Write(terminal.Out, json =>
            {
                json.WriteBoolean("complete", summary?.IsComplete ?? false);
                json.Strings("missing", summary?.Missing);
                json.Strings("backends", summary?.Backends);
                json.Records("cells", CellFields.All, summary?.Cells ?? []);
            });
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
            page.Add(SweepTables.Heading(summary));
            page.Add(SweepTables.Cells(summary));
            page.Add(SweepTables.LeftOut(summary));
        }

        SweepTables.Missing(summary).ToList().ForEach(text => terminal.Warn(text));
        Report?.Try(path => SweepReport.Write(path, summary));
        Repetitions?.Try(path => AtomicFile.WriteText(path, summary.WriteRepetitionsCsv));
        return Report is { HasFailed: true } || Repetitions is { HasFailed: true } ? ExitCode.BadUsage
            : summary.IsComplete ? ExitCode.Done
            : ExitCode.NoUsableResult;
    }
}
