using Polyserial.Cli.Formatting;
using static Polyserial.Cli.Formatting.TextTable;

namespace Polyserial.Cli.Output;

/// <summary>A benchmark's report in each format. CSV holds only the runs.</summary>
internal static class BenchmarkOutput
{
    private static readonly Field<BenchmarkRun>[] RunFields =
    [
        new("job", run => run.Job),
        new("backend", run => run.Backend.ChoiceName()),
        new("device", run => run.Device),
        new("precision", run => run.Precision.ChoiceName()),
        new("fits_per_second", run => run.FitsPerSecond),
        new("times_reference", run => run.TimesReference),
        new("times_simd", run => run.TimesSimd),
        new("busy_cores", run => run.BusyCores),
        new("rho_error", run => run.EstimateError),
        new("agrees", run => run.Agrees),
    ];

    private static readonly Field<BenchmarkStage>[] StageFields =
    [
        new("stage", stage => stage.Name),
        new("seconds_per_fit", stage => stage.SecondsPerFit),
    ];

    private static readonly Field<(Device Device, double? SecondsToOpen)>[] DeviceFields =
    [
        new("name", own => own.Device.Name),
        new("description", own => own.Device.Description),
        new("memory_mb", own => own.Device.MemoryBytes >> 20),
        new("driver", own => own.Device.DriverVersion),
        new("seconds_to_open", own => own.SecondsToOpen),
    ];

    public static void Write(TextWriter output, OutputFormat format, BenchmarkReport report)
    {
        switch (format)
        {
            case OutputFormat.Json:
                Field<BenchmarkRun> stages = new("stages", run => RecordOutput.Records(StageFields, run.Stages));
                IEnumerable<Fields> runs = RecordOutput.Records([.. RunFields, stages], report.Runs);
                JsonOutput.Write(output, new() { { "machine", Machine(report) }, { "runs", runs } });
                break;
            case OutputFormat.Csv:
                CsvRecords.Write(output, RunFields, report.Runs);
                break;
            default:
                WriteText(output, report);
                break;
        }
    }

    private static Fields Machine(BenchmarkReport report) =>
        new()
        {
            { "version", ProgramVersion.Current },
            { "platform", report.Platform },
            { "processor", report.Processor },
            { "threads", report.Threads },
            { "devices", RecordOutput.Records(DeviceFields, report.Devices) },
        };

    private static void WriteText(TextWriter output, BenchmarkReport report)
    {
        var page = new TextPage(output);
        page.Add([
            $"polyserial {ProgramVersion.Current} on {report.Platform}",
            $"{report.Processor}, {report.Threads} {(report.Threads == 1 ? "thread" : "threads")}",
            .. report.Devices.Select(own =>
                $"{own.Device.Name}: {own.Device.Description}, {own.Device.MemoryBytes >> 20} MB"
                + (own.Device.DriverVersion is { } driver ? $", {driver}" : "")
                + (own.SecondsToOpen is { } seconds ? $", opened in {Fixed(seconds, 2)} s" : "")
            ),
        ]);
        var rates = new TextTable(
            ["job", "back end", "precision", "fits a second", "x reference", "x simd", "busy cores", "rho error"]
        )
        {
            IsLeftAligned = column => column < 3,
        };
        foreach (BenchmarkRun run in report.Runs)
        {
            rates.Add(
                run.Job,
                run.Device ?? run.Backend.ChoiceName(),
                run.Precision.ChoiceName(),
                Fixed(run.FitsPerSecond, 0),
                Fixed(run.TimesReference, 1),
                Fixed(run.TimesSimd, 2),
                Fixed(run.BusyCores, 1),
                Significant(run.EstimateError, 2)
            );
        }

        page.Add(rates);
        foreach (var device in report.Runs.Where(run => run.Stages.Count > 0).GroupBy(run => run.Device))
        {
            page.Add(Stages([.. device]), $"Nanoseconds a fit on {device.Key}, with one stage on it at a time");
        }
    }

    private static TextTable Stages(BenchmarkRun[] runs)
    {
        var table = new TextTable(
            ["stage", .. runs.Select(run => run.Precision == Precision.Double ? run.Job : "in single")]
        );
        void Add(string name, Func<BenchmarkRun, double?> seconds) =>
            table.Add([name, .. runs.Select(run => Fixed(1e9 * seconds(run), 1))]);

        foreach (string name in runs.SelectMany(run => run.Stages).Select(stage => stage.Name).Distinct())
        {
            Add(name, run => run.Stages.Where(own => own.Name == name).Max(own => (double?)own.SecondsPerFit));
        }

        Add("all stages", run => run.Stages.Sum(stage => stage.SecondsPerFit));
        Add("the whole job, by the clock", run => 1 / run.FitsPerSecond);
        Add("the host, on all cores together", run => run.BusyCores / run.FitsPerSecond);
        return table;
    }
}
