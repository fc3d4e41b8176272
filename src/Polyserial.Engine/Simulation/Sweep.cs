using Polyserial.Engine.Batching;
using Polyserial.Engine.Fitting;
using Polyserial.Engine.Simulation.Measures;
using Polyserial.Engine.Simulation.Storage;
using Polyserial.Engine.Simulation.Studies;

namespace Polyserial.Engine.Simulation;

/// <summary>Runs a simulation design into a folder, and summarises it.</summary>
public static class Sweep
{
    /// <summary>Computes whatever the folder lacks. The same call resumes a run that was stopped in any way.</summary>
    /// <param name="design">The study.</param>
    /// <param name="folder">Where the results go. It is created if need be.</param>
    /// <param name="options">The shard and the back end.</param>
    /// <param name="progress">Is told at the start and after each stored part.</param>
    /// <param name="cancellation">
    /// Stops the run with an <see cref="OperationCanceledException"/>; stored parts are kept.
    /// </param>
    /// <returns>The summary, which is also written as summary.csv; null while other shards are unfinished.</returns>
    /// <exception cref="SimulationException">The folder holds a different sweep, or cannot be written.</exception>
    public static SweepSummary? Run(
        SimulationDesign design,
        string folder,
        SweepOptions? options = null,
        IProgress<SweepProgress>? progress = null,
        CancellationToken cancellation = default
    ) => RunOn(null, design, folder, options ?? new(), progress, cancellation);

    /// <summary>On a session's back end; or without one, on its own.</summary>
    internal static SweepSummary? RunOn(
        Driver? given,
        SimulationDesign design,
        string folder,
        SweepOptions options,
        IProgress<SweepProgress>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(design);
        if (options.Shard < 0 || options.Shard >= options.ShardCount)
        {
            throw new ArgumentException(
                "The shard must be from 0 to one less than the number of shards.",
                nameof(options)
            );
        }

        Check(design, options.Execution);
        using Driver? opened = given is null ? new(options.Execution) : null;
        Driver driver = given ?? opened!;
        SweepFolder sweep = Begin(design, folder, options, driver.BackendName);
        var store = new PartStore(sweep);
        Part[] own = [.. sweep.Parts.Where((_, index) => index % options.ShardCount == options.Shard)];
        Part[] wanted = [.. own.Where(part => !IsDone(store, part, options.OnNotice, cancellation))];
        var summariser = new Summariser(sweep, coming: options.ShardCount == 1 ? wanted : []);
        var run = new StudyRun(driver, options.Execution, wanted.Sum(part => (long)part.Count), cancellation);
        Compute(design, wanted, store, summariser, run, progress);
        store.RemoveLeftovers(own);
        if (options.ShardCount > 1 && !sweep.Parts.All(new PartStore(sweep).HasFile))
        {
            return null;
        }

        SweepSummary summary = summariser.Finish(options.Execution.ThreadCount, cancellation);
        summary.Save();
        return summary;
    }

    /// <summary>Summarises what a folder holds, and names what is missing. It changes nothing.</summary>
    /// <param name="folder">The sweep's folder.</param>
    /// <param name="cancellation">Stops the reading with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="SimulationException">The folder holds no sweep that this release can read.</exception>
    public static SweepSummary Summarize(string folder, CancellationToken cancellation = default) =>
        new Summariser(SweepFolder.Open(folder), coming: []).Finish(ExecutionOptions.Default.ThreadCount, cancellation);

    /// <summary>
    /// Creates or checks a sweep's folder and computes nothing, so that shards can be started elsewhere.
    /// </summary>
    /// <param name="design">The study.</param>
    /// <param name="folder">Where the results will go.</param>
    /// <param name="options">Whether to extend, and the back end to record, which is not opened.</param>
    /// <returns>The number of parts, which is the most shards that have work to do.</returns>
    /// <exception cref="SimulationException">The folder holds a different sweep, or cannot be written.</exception>
    public static int Prepare(SimulationDesign design, string folder, SweepOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        options ??= new();
        Check(design, options.Execution);
        return Begin(design, folder, options, options.Execution.Backend.ChoiceName()).Parts.Count();
    }

    /// <summary>The design, seed and repetitions of a stored sweep, with which its data can be drawn again.</summary>
    /// <exception cref="SimulationException">There is no sweep, or a program's own generator drew it.</exception>
    public static SimulationDesign ReadDesign(string folder)
    {
        var sweep = SweepFolder.Open(folder);
        return sweep.Manifest.Generator is { } generator
            ? throw new SimulationException(
                $"'{folder}' was drawn by the generator '{generator}'. Only the program that has it can draw its data."
            )
            : sweep.Design;
    }

    /// <summary>Whether a path is one of a sweep's own files, which no other output may replace.</summary>
    public static bool OwnsFile(string folder, string path) => SweepFolder.Owns(folder, path);

    /// <summary>The fits of these repetitions, without storing them.</summary>
    internal static RepetitionFit[] Fit(
        SimulationDesign design,
        IReadOnlyCollection<(SimulationCondition Condition, int Index)> repetitions,
        Driver driver
    )
    {
        int thresholds = design.Study().Columns.Thresholds;
        PartRows rows = new PartRows(thresholds).Resize(repetitions.Count * design.FitsPerRepetition);
        var items = repetitions.Select((each, i) => new Block<Repetition>(new(each.Condition, rows, each.Index, i), 1));
        _ = Fit(design, items, repetitions.Count, driver).Count();
        return [.. Enumerable.Range(0, rows.Count).Select(row => new RepetitionFit(rows, row))];
    }

    /// <summary>Fits so many repetitions, and returns their blocks as they are finished.</summary>
    internal static IEnumerable<Block<Repetition>> Fit(
        SimulationDesign design,
        IEnumerable<Block<Repetition>> repetitions,
        long count,
        Driver driver,
        CancellationToken cancellation = default
    ) => design.Study().Fit(repetitions, new(driver, ExecutionOptions.Default, count, cancellation));

    private static void Check(SimulationDesign design, ExecutionOptions execution)
    {
        execution.Validate();
        design.Study().Check(execution);

        // A sample that always lacks a level would otherwise stop the run only when its turn came.
        foreach (SimulationCondition condition in design.Conditions.Where(each => each.Factors.RedrawsEmptyLevels))
        {
            design.DrawTable(condition.Index, repetition: 0);
        }
    }

    private static SweepFolder Begin(SimulationDesign design, string folder, SweepOptions options, string backend)
    {
        var sweep = SweepFolder.Begin(folder, design, backend, options);
        sweep.Cautions().ToList().ForEach(caution => options.OnNotice?.Invoke(caution));
        return sweep;
    }

    private static bool IsDone(PartStore store, Part part, Action<string>? onNotice, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        bool intact = store.IsIntact(part);
        if (!intact && store.HasFile(part))
        {
            onNotice?.Invoke($"The file of {part} is damaged, and is computed again.");
        }

        return intact;
    }

    private static void Compute(
        SimulationDesign design,
        Part[] parts,
        PartStore store,
        Summariser summariser,
        StudyRun run,
        IProgress<SweepProgress>? progress
    )
    {
        IStudy study = design.Study();
        int fits = design.FitsPerRepetition,
            cost = (int)Math.Clamp(study.CostOfRow, 1, int.MaxValue);
        long done = 0;
        IEnumerable<Block<Repetition>> Items()
        {
            foreach (Part part in parts)
            {
                SimulationCondition condition = design.Conditions[part.Condition];
                PartRows rows = store.RowsFor(part);
                int step = Block<Repetition>.CountFor(new(condition.N, cost));
                for (int i = 0; i < part.Count; i += step)
                {
                    yield return new(new(condition, rows, part.First + i, i), Math.Min(step, part.Count - i));
                }
            }
        }

        void Keep(Part part, PartRows rows)
        {
            summariser.Offer(part, rows);
            store.Write(part, rows);
        }

        progress?.Report(new(0, run.Repetitions * fits));
        using var writers = new PartWriters(Keep, run.Execution.ThreadCount, part =>
        {
            done += part.Count;
            progress?.Report(new(done * fits, run.Repetitions * fits));
        });
        int current = 0;
        foreach (Block<Repetition> block in study.Fit(Items(), run))
        {
            if (block.First.Place + block.Count == parts[current].Count)
            {
                writers.Add(parts[current++], block.First.Rows);
            }
        }

        writers.Finish();
    }
}
