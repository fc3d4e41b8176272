using System.Runtime.InteropServices;
using Polyserial.Engine.Batching;
using Polyserial.Kernels;

namespace Polyserial.Engine.Fitting;

/// <summary>
/// One thread's share of a batch: it prepares samples, alternates evaluation and steps, and collects results.
/// </summary>
internal sealed class FitWorker<TItem, TResult>(
    ISampleJob<TItem, TResult> job,
    IEvaluator evaluator,
    bool evaluatesChunksWhole
) : IWorker<TItem, TResult>
{
    private readonly Scratch _scratch = new();
    private readonly List<Workspace> _workspaces = [];
    private readonly List<FitRun> _running = [];
    private Evaluation[] _requests = [];

    public void Process(ReadOnlySpan<TItem> items, List<TResult> results, CancellationToken cancellation)
    {
        // A processor takes one sample at a time, which then stays in its cache; a GPU wants them all in one launch.
        int group = evaluatesChunksWhole ? items.Length : 1;
        while (_workspaces.Count < group)
        {
            _workspaces.Add(new Workspace(_scratch));
        }

        for (int first = 0; first < items.Length; first += group)
        {
            _running.Clear();
            for (int i = 0; i < group; i++)
            {
                _workspaces[i].Clear();
                job.Prepare(items[first + i], _workspaces[i]);
                _running.AddRange(_workspaces[i].Runs);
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
}
