using System.Runtime.InteropServices;
using Polyserial.Engine.Batching;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// One thread's share of a batch: it prepares samples, alternates evaluation and steps, and collects results.
/// </summary>
internal sealed class FitWorker<TItem, TResult>(
    ISampleJob<TItem, TResult> job,
    IEvaluator evaluator,
    bool evaluatesChunksWhole,
    Precision precision = Precision.Double
) : IWorker<TItem, TResult>
{
    // The steps of a small fit mostly wait for each other, so a processor gets further with a few of them side by side.
    private const int SmallRows = 100;
    private const int SmallGroup = 4;

    private readonly Scratch _scratch = new(precision);
    private readonly List<Workspace> _workspaces = [];
    private readonly List<FitRun> _running = [];
    private Evaluation[] _requests = [];

    public void Process(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation)
    {
        for (int first = 0, group; first < items.Length; first += group)
        {
            group = GroupOf(items[first..]);
            while (_workspaces.Count < group)
            {
                _workspaces.Add(new Workspace(_scratch));
            }

            _running.Clear();
            for (int i = 0; i < group; i++)
            {
                _workspaces[i].Clear();
                job.Prepare(items[first + i], _workspaces[i]);
                _running.AddRange(_workspaces[i].Runs);
            }

            if (first + group < items.Length)
            {
                job.Expect(items[first + group]);
            }

            Finish(CollectionsMarshal.AsSpan(_running), cancellation);
            for (int i = 0; i < group; i++)
            {
                results.Add(job.Collect(items[first + i], _workspaces[i]));
            }
        }
    }

    /// <summary>
    /// The evaluate-and-step loop. Finished runs leave it, and it allocates nothing once its buffers have grown.
    /// </summary>
    public void Finish(Span<FitRun> runs, CancellationToken cancellation)
    {
        while (!runs.IsEmpty)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<Evaluation> requests = Buffers.Reserve(ref _requests, runs.Length);
            for (int i = 0; i < runs.Length; i++)
            {
                requests[i] = runs[i].Problem.Request;
            }

            evaluator.Evaluate(requests);
            int remaining = 0;
            foreach (FitRun run in runs)
            {
                if (run.Resume())
                {
                    runs[remaining++] = run;
                }
            }

            runs = runs[..remaining];
        }
    }

    public void Dispose() => evaluator.Dispose();

    /// <summary>
    /// A GPU wants all samples in one launch. A processor takes a large one alone, which then stays in its cache.
    /// </summary>
    private int GroupOf(ReadOnlySpan<TItem> items)
    {
        if (evaluatesChunksWhole)
        {
            return items.Length;
        }

        int small = 0;
        while (small < Math.Min(SmallGroup, items.Length) && job.SizeOf(items[small]).Rows <= SmallRows)
        {
            small++;
        }

        return Math.Max(small, 1);
    }
}
