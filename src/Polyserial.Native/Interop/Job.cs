namespace Polyserial.Native.Interop;

/// <summary>An operation whose arguments have been checked.</summary>
/// <param name="Run">Computes the result.</param>
/// <param name="IsQuick">Whether it ends too soon to be worth a thread, or for anyone to interrupt it.</param>
internal sealed record Work(Func<Job, Fields> Run, bool IsQuick = false);

/// <summary>
/// One call from the host. Long work runs on a thread of its own and on copies of the data, so the host can listen for
/// Ctrl-C and walk away at once, even from a step that the engine cannot cancel.
/// </summary>
internal sealed class Job : IDisposable
{
    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _cancellation = new();
    private Thread? _thread;
    private Reply? _reply;

    public Job(Func<Work> prepare)
    {
        try
        {
            Work work = prepare();
            if (work.IsQuick)
            {
                Finish(work);
            }
            else
            {
                var thread = new Thread(() => Finish(work)) { IsBackground = true, Name = "polyserial job" };
                thread.Start();
                _thread = thread;
            }
        }
        catch (Exception failure)
        {
            _reply = Describe(failure);
        }
    }

    public CancellationToken Cancellation => _cancellation.Token;

    /// <summary>Reads the host's memory after the job has started, unless the host has taken it back.</summary>
    public T Borrow<T>(Func<int, T> read, int index)
    {
        lock (_gate)
        {
            Cancellation.ThrowIfCancellationRequested();
            return read(index);
        }
    }

    public Reply? Wait(int milliseconds) => _thread?.Join(Math.Max(milliseconds, 0)) == false ? null : _reply;

    public void Dispose()
    {
        _cancellation.Cancel();
        lock (_gate)
        {
            _reply?.Dispose();
        }
    }

    private static Reply Describe(Exception failure) =>
        failure switch
        {
            AggregateException { InnerException: { } inner } => Describe(inner),
            ArgumentException => Error("input", failure.Message),
            OutOfMemoryException => Error("memory", "There is too little memory. Ask for less in one call."),
            _ => Error("internal", $"The engine failed with {failure.GetType().Name}: {failure.Message}"),
        };

    private static Reply Error(string kind, string message) => new(new() { { "error", message }, { "kind", kind } });

    private void Finish(Work work)
    {
        Reply reply;
        try
        {
            reply = new(work.Run(this));
        }
        catch (Exception failure)
        {
            reply = Describe(failure);
        }

        lock (_gate)
        {
            _reply = reply;
            if (Cancellation.IsCancellationRequested)
            {
                reply.Dispose();
            }
        }
    }
}
