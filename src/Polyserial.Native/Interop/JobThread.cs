using System.Runtime.CompilerServices;

namespace Polyserial.Native.Interop;

/// <summary>
/// The thread of a long job. One waits for the next job, because starting a thread and filling its buffers again
/// would take a tenth as long as a questionnaire's matrix.
/// </summary>
internal sealed class JobThread : IDisposable
{
    private static JobThread? s_waiting;

    private readonly SemaphoreSlim _given = new(0);
    private Action? _work;

    private JobThread() => new Thread(Serve) { IsBackground = true, Name = "polyserial job" }.Start();

    public static void Start(Action work)
    {
        JobThread thread = Interlocked.Exchange(ref s_waiting, null) ?? new();
        thread._work = work;
        thread._given.Release();
    }

    public void Dispose() => _given.Dispose();

    private void Serve()
    {
        do
        {
            _given.Wait();
            RunWork();
        } while (Interlocked.CompareExchange(ref s_waiting, this, null) is null);
        Dispose();
    }

    // A frame of its own, so that a waiting thread holds nothing of its last job.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunWork() => Interlocked.Exchange(ref _work, null)!();
}
