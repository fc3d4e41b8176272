using System.Runtime.CompilerServices;
using Polyserial.Native.Input;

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
    // For when even the wording of an error fails. It is never freed.
    private static readonly Reply LastResort = Error("memory", "There is too little memory. Ask for less in one call.");

    private readonly ReaderWriterLockSlim _gate = new();
    private readonly CancellationTokenSource _cancellation = new();
    private readonly RawValue _arguments;
    private readonly Syntax? _syntax;
    private readonly ManualResetEventSlim? _finished;
    private Reply? _reply;

    // Explicit, so that the last resort is made before the first job and not when it is needed.
    static Job() { }

    public Job(RawValue arguments, Func<Arguments, Work> prepare)
    {
        _arguments = arguments;
        try
        {
            Heap.Limit(milliseconds: 2000);
            var given = new Arguments(arguments);
            _syntax = given.Syntax;
            Work work = prepare(given);
            if (work.IsQuick)
            {
                _reply = new(work.Run(this));
            }
            else
            {
                Heap.Limit(milliseconds: 100);
                var finished = new ManualResetEventSlim(initialState: false, spinCount: 0);
                JobThread.Start(() =>
                {
                    Finish(work);
                    finished.Set();
                });
                _finished = finished;
            }
        }
        catch (Exception failure)
        {
            _reply = TryDescribe(failure);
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

    public Reply? Wait(int milliseconds)
    {
        try
        {
            return _finished?.Wait(Math.Max(milliseconds, 0)) == false ? null : _reply ?? LastResort;
        }
        catch (OutOfMemoryException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        _cancellation.Cancel();
        Keep(null);
    }

    private static Reply Error(string kind, string message) => new(new() { { "error", message }, { "kind", kind } });

    private void Finish(Work work)
    {
        Reply? reply;
        try
        {
            reply = Lay(work);
        }
        catch (Exception failure)
        {
            reply = TryDescribe(failure);
        }

        Keep(reply);
        Heap.ReleaseIfLarge();
    }

    // A frame of its own, so that nothing holds the managed result afterwards.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Reply Lay(Work work) => new(work.Run(this));

    /// <summary>Whichever comes last of the result and the host's leaving frees the result.</summary>
    private void Keep(Reply? reply)
    {
        // Waiting for the lock would allocate, and memory may have run out.
        while (!_gate.TryEnterWriteLock(0))
        {
            Thread.Yield();
        }

        _reply ??= reply;
        if (_cancellation.IsCancellationRequested)
        {
            _reply?.Dispose();
        }

        _gate.ExitWriteLock();
    }

    private Reply? TryDescribe(Exception failure)
    {
        try
        {
            return Describe(failure);
        }
        catch (Exception second) when (second is OutOfMemoryException or OperationCanceledException)
        {
            return null;
        }
    }

    private Reply Describe(Exception failure) =>
        failure switch
        {
            AggregateException { InnerException: { } inner } => Describe(inner),
            ArgumentException { InnerException: OutOfMemoryException } => Error("memory", Word(failure)),
            ArgumentException or Data.InputException or BackendException => Error("input", Word(failure)),
            Engine.Simulation.SimulationException or IOException or UnauthorizedAccessException =>
                Error("input", Word(failure)),
            OutOfMemoryException or { InnerException: OutOfMemoryException } => DescribeLackOfMemory(),
            _ => Error("internal", $"The engine failed with {failure.GetType().Name}: {failure.Message}"),
        };

    private string Word(Exception refusal) => _syntax?.Word(Phrase.Of(refusal)) ?? refusal.Message;

    private Reply DescribeLackOfMemory()
    {
        Heap.Release();
        using Loan loan = Borrow();
        string sizes = string.Join(" and ", Sizes(new(_arguments)).DefaultIfEmpty("this call"));
        return Error("memory", $"There is too little memory for {sizes}. Ask for less in one call.");
    }

    private static IEnumerable<string> Sizes(Arguments arguments)
    {
        RawValue table = arguments["data"].IsGiven ? arguments["data"].Raw : arguments["xs"].Raw;
        RawValue[] columns = table.Type == RawType.List ? table.As<RawValue>().ToArray() : [table, arguments["x"].Raw];
        long count = table.Type == RawType.List ? table.Length : table.Columns;
        long rows = columns.Select(RowsOf).DefaultIfEmpty().Max();
        (double Count, string Noun)[] sizes =
        [
            (rows, "rows"),
            (count, arguments["data"].IsGiven ? "columns" : "data sets"),
            (arguments["resamples"].Raw is { IsNumeric: true, Length: 1 } given ? given.Doubles()[0] : 0, "resamples"),
        ];
        return sizes.Where(size => size.Count > 1).Select(size => $"{size.Count:N0} {size.Noun}");
    }

    private static long RowsOf(RawValue column) =>
        column.Type == RawType.Record
            ? new Arguments(column)["values"].Raw.Length
            : column.Length / Math.Max(column.Columns, 1);

    public readonly ref struct Loan(ReaderWriterLockSlim? gate)
    {
        public void Dispose() => gate?.ExitReadLock();
    }
}
