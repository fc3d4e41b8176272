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
    private readonly ReaderWriterLockSlim _gate = new();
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

    /// <summary>Holds on to the host's memory for a moment, unless the host has taken it back.</summary>
    public Loan Borrow()
    {
        _gate.EnterReadLock();
        if (Cancellation.IsCancellationRequested)
        {
            _gate.ExitReadLock();
            throw new OperationCanceledException(Cancellation);
        }

        return new(_gate);
    }

    public Reply? Wait(int milliseconds) => _thread?.Join(Math.Max(milliseconds, 0)) == false ? null : _reply;

    public void Dispose()
    {
        _cancellation.Cancel();
        _gate.EnterWriteLock();
        _reply?.Dispose();
        _gate.ExitWriteLock();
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

        _gate.EnterWriteLock();
        _reply = reply;
        if (Cancellation.IsCancellationRequested)
        {
            reply.Dispose();
        }

        _gate.ExitWriteLock();
    }

    public readonly ref struct Loan(ReaderWriterLockSlim gate)
    {
        public void Dispose() => gate.ExitReadLock();
    }
}
