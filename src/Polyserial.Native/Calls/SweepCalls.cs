using System.Collections.Concurrent;
using Polyserial.Engine.Simulation;
using Polyserial.Native.Input;
using Polyserial.Operations.Sweeps;

namespace Polyserial.Native.Calls;

/// <summary>Runs, reads and draws sweeps, in the folders that the tool uses too.</summary>
internal static class SweepCalls
{
    // By folder, so that a host can ask how far a sweep has come while it waits for it.
    private static readonly ConcurrentDictionary<string, SweepProgress> UnderWay = [];

    public static Work Simulate(Arguments arguments)
    {
        SimulationDesign design = HostDesign.Read(arguments);
        design = design with { Repetitions = Whole(arguments["reps"], least: 1) ?? design.Repetitions };
        string folder = Folder(arguments["out"]);
        bool withFits = arguments["fits"].Switch() ?? true;
        var backend = new BackendChoice(arguments, offersSingle: true);
        ConcurrentQueue<string> notices = [];
        var options = new SweepOptions
        {
            Extend = arguments["extend"].Switch() ?? false,
            Execution = backend.Execution,
            OnNotice = notices.Enqueue,
        };
        SweepFields.RequireRoomForFits(withFits ? design.FitCount : 0);
        return new(job =>
        {
            try
            {
                var progress = new Immediate<SweepProgress>(step => UnderWay[folder] = step);
                SweepSummary summary = Sweep.Run(design, folder, options, progress, job.Cancellation)!;
                return backend.Report(Result(summary, withFits, job, "sweep_notice", [.. notices]));
            }
            catch (SimulationException refusal) when (refusal.CanExtend)
            {
                throw new ArgumentException(refusal.Message + " Set `extend` to true for that.");
            }
            finally
            {
                UnderWay.TryRemove(folder, out _);
            }
        });
    }

    /// <summary>Both counts are 0 before the first fit and after the last.</summary>
    public static Work Progress(Arguments arguments)
    {
        SweepProgress step = UnderWay.GetValueOrDefault(Folder(arguments["out"]));
        string text = FormattableString.Invariant(
            $"{step.Done:N0} of {step.Total:N0} fits ({Math.Floor(100.0 * step.Done / Math.Max(step.Total, 1))}%)"
        );
        return new(_ => new() { { "done", step.Done }, { "total", step.Total }, { "text", text } }, IsQuick: true);
    }

    public static Work Read(Arguments arguments)
    {
        string folder = Folder(arguments["dir"]);
        bool withFits = arguments["fits"].Switch() ?? true;
        return new(job =>
        {
            SweepSummary summary = Sweep.Summarize(folder, job.Cancellation);
            string[] gaps = summary.IsComplete ? [] : [string.Join(". ", SweepSentences.Missing(summary))];
            return Result(summary, withFits, job, "incomplete_sweep", gaps);
        });
    }

    public static Work Draw(Arguments arguments)
    {
        SimulationDesign design = HostDesign.Read(arguments);
        int last = design.Conditions.Count - 1,
            condition = Whole(arguments["condition"], least: 0) ?? 0,
            first = Whole(arguments["first"], least: 0) ?? 0,
            count = Whole(arguments["reps"], least: 1, " It is how many to draw, from `first` on.") ?? 1;
        return condition > last
            ? throw arguments["condition"].Fault($"must be from 0 to {last}, as a sweep's `cells` number them.")
            : new(job => SweepFields.Draws(design, condition, first, count, job.Cancellation));
    }

    private static Fields Result(SweepSummary summary, bool withFits, Job job, string code, string[] warnings) =>
        new()
        {
            SweepFields.Of(summary, withFits, job.Cancellation),
            { "warnings", warnings },
            { "warning_codes", Array.ConvertAll(warnings, _ => code) },
        };

    private static string Folder(Argument given) =>
        given.Words("must be a folder's path.") is [{ Length: > 0 } path]
            ? Path.GetFullPath(path)
            : throw given.Fault("must be a folder's path.");

    private static int? Whole(Argument given, int least, string hint = "") =>
        given.Numbers() switch
        {
            null => null,
            [<= SimulationDesign.MostRepetitions and double value] when double.IsInteger(value) && value >= least =>
                (int)value,
            _ => throw given.Fault($"must be one whole number from {least} to a billion.{hint}"),
        };
}
