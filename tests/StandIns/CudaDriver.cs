using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Polyserial.Ptx;

namespace Polyserial.StandIns;

/// <summary>CUDA's own codes.</summary>
internal enum Outcome
{
    Success = 0,
    InvalidValue = 1,
    OutOfMemory = 2,
    NotInitialized = 3,
    InvalidContext = 201,
    InvalidPtx = 218,
    InvalidHandle = 400,
    NotFound = 500,
    LaunchFailed = 719,
    SystemDriverMismatch = 803,
}

/// <summary>
/// What we ask of CUDA's driver, for two cards, of which the first has the fault. A context is its <see cref="Card"/>'s
/// number plus 1. Work waits in its stream until that is synchronised, so memory that is reused too soon shows.
/// </summary>
internal static unsafe class CudaDriver
{
    // A group has 65,536 registers, and a thread may take 256 of them.
    private const int LargestGroup = 256;

    private static readonly Fault Fault = Fault.Named();
    private static readonly Card[] Cards = [new(0, Fault), new(1, default)];
    private static readonly ConcurrentDictionary<long, (Card Owner, object Resource)> Handles = [];
    private static readonly ConcurrentDictionary<long, bool> LockedMemory = [];
    private static long s_lastHandle;
    private static bool s_isInitialized;

    [ThreadStatic]
    private static Stack<Card>? t_contexts;

    private static Stack<Card> Contexts => t_contexts ??= [];

    [UnmanagedCallersOnly]
    public static int Enter(nint name, long* arguments) => (int)Call(Marshal.PtrToStringUTF8(name)!, arguments);

    private static Outcome Call(string name, long* a) =>
        name switch
        {
            "cuGetErrorString" => Return(a[1], Marshal.StringToHGlobalAnsi($"the stand-in says {(Outcome)(int)a[0]}")),
            "cuGetErrorName" => Return(a[1], Marshal.StringToHGlobalAnsi(NameOf((Outcome)(int)a[0]))),
            "cuDriverGetVersion" => Return(a[0], Fault.Kind == "driver" ? (int)Fault.Limit : 12040),
            "cuInit" => Fault.Kind == "init" ? (Outcome)Fault.Limit : Do(() => s_isInitialized = true),
            _ when !s_isInitialized => Outcome.NotInitialized,
            "cuDeviceGetCount" => Return(a[0], Cards.Length),
            "cuDeviceGet" => Return(a[0], (int)a[1]),
            "cuDeviceGetName" => ReturnText(a[0], "Stand-in CUDA card"),
            "cuDeviceGetAttribute" => Return(a[0], Cards[(int)a[2]].Attribute((int)a[1])),
            "cuDeviceTotalMem_v2" => Return(a[0], Card.MemoryBytes),
            "cuDevicePrimaryCtxRetain" => Do(Cards[(int)a[1]].Retain) | Return(a[0], (int)a[1] + 1L),
            "cuDevicePrimaryCtxRelease_v2" => Do(Cards[(int)a[0]].Release),
            "cuCtxPushCurrent_v2" => Do(() => Contexts.Push(Cards[a[0] - 1])),
            "cuCtxPopCurrent_v2" => Contexts.TryPop(out _) ? Outcome.Success : Outcome.InvalidContext,
            _ => !Contexts.TryPeek(out Card? card) || !card.IsOpen ? Outcome.InvalidContext
            : card.IsLost ? Outcome.LaunchFailed
            : InContext(card, name, a),
        };

    private static Outcome InContext(Card card, string name, long* a) =>
        name switch
        {
            "cuModuleLoadDataEx" when card.Fault.Kind == "compiler" => Refuse(log: *(long*)a[4]),
            "cuModuleLoadDataEx" => Return(a[0], Keep(card, Marshal.PtrToStringUTF8((nint)a[1])!)),
            "cuModuleGetFunction" => FindKernel(card, a[0], Find<string>(card, a[1]), (nint)a[2]),
            "cuModuleUnload" or "cuStreamDestroy_v2" or "cuEventDestroy_v2" => Handles.TryRemove(a[0], out _)
                ? Outcome.Success
                : Outcome.InvalidHandle,
            "cuMemGetInfo_v2" => Return(a[0], Card.MemoryBytes - card.Memory.Bytes) | Return(a[1], Card.MemoryBytes),
            "cuMemAlloc_v2" => a[1] == 0 ? Outcome.InvalidValue
            : card.HasRoomFor(a[1]) ? Return(a[0], card.Allocate((int)a[1]))
            : Outcome.OutOfMemory,
            "cuMemFree_v2" => Do(() => card.Memory.Free(a[0])),
            "cuMemHostAlloc" => card.Fault.Kind == "locking" ? Outcome.OutOfMemory : Return(a[0], Lock(a[1])),
            "cuMemFreeHost" => LockedMemory.TryRemove(a[0], out _)
                ? Do(() => NativeMemory.Free((void*)a[0]))
                : Outcome.InvalidValue,
            "cuStreamCreate" => Return(a[0], Keep(card, new Queue<Action>())),
            "cuEventCreate" => Return(a[0], Keep(card, new Event(blocks: (a[1] & 1) != 0))),
            "cuEventRecord" => Do(() => Find<Event>(card, a[0]).RecordIn(Find<Queue<Action>>(card, a[1]))),
            "cuEventSynchronize" => Find<Event>(card, a[0]).Synchronize(card),
            "cuEventElapsedTime" => Return(a[0], Find<Event>(card, a[2]).MillisecondsSince(Find<Event>(card, a[1]))),
            "cuMemcpyHtoDAsync_v2" => Copy(card, device: a[0], host: a[1], (int)a[2], stream: a[3], isUpload: true),
            "cuMemcpyDtoHAsync_v2" => Copy(card, device: a[1], host: a[0], (int)a[2], stream: a[3], isUpload: false),
            "cuMemsetD8Async" => Fill(card, a[0], (byte)a[1], (int)a[2], stream: a[3]),
            "cuLaunchKernel" => Launch(card, a[0], groups: (int)a[1], groupSize: (int)a[4], stream: a[8], (long*)a[9]),
            _ => throw new NotSupportedException(name),
        };

    private static string NameOf(Outcome error) =>
        "CUDA_ERROR" + Regex.Replace(error.ToString(), "[A-Z]", "_$0").ToUpperInvariant();

    private static Outcome FindKernel(Card card, long target, string ptx, nint text) =>
        Marshal.PtrToStringUTF8(text) is { } name && ptx.Contains($".entry {name}(")
            ? Return(target, Keep(card, new Kernel(name, ptx)))
            : Outcome.NotFound;

    /// <summary>Each argument is copied at once from its own address, with the size that the PTX declares.</summary>
    private static Outcome Launch(Card card, long function, int groups, int groupSize, long stream, long* arguments)
    {
        Kernel kernel = Find<Kernel>(card, function);
        PtxProgram program = kernel.Program;
        if (groups < 1 || groupSize > LargestGroup)
        {
            return Outcome.InvalidValue;
        }

        byte[] bytes = new byte[program.ArgumentBytes];
        int second = program.Arguments.Values.Max();
        new Span<byte>((void*)arguments[0], sizeof(int)).CopyTo(bytes);
        new Span<byte>((void*)arguments[1], bytes.Length - second).CopyTo(bytes.AsSpan(second));
        return Enqueue(card, stream, () => card.Launch(kernel.Name, program, bytes, groups, groupSize));
    }

    private static Outcome Copy(Card card, long device, long host, int bytes, long stream, bool isUpload)
    {
        Span<byte> At(bool onDevice) => onDevice ? card.Memory.At(device, bytes) : new((void*)host, bytes);

        // A copy of pageable memory has been made by the time the call returns.
        Enqueue(card, stream, () => At(!isUpload).CopyTo(At(isUpload)));
        return LockedMemory.ContainsKey(host) ? Outcome.Success : Finish(card, Find<Queue<Action>>(card, stream));
    }

    private static Outcome Fill(Card card, long address, byte value, int bytes, long stream) =>
        Enqueue(card, stream, () => card.Memory.At(address, bytes).Fill(value));

    private static Outcome Enqueue(Card card, long stream, Action work) =>
        Do(() => Find<Queue<Action>>(card, stream).Enqueue(work));

    private static Outcome Finish(Card card, Queue<Action> stream)
    {
        while (!card.IsLost && stream.TryDequeue(out Action? work))
        {
            work();
        }

        return card.IsLost ? Outcome.LaunchFailed : Outcome.Success;
    }

    private static long Lock(long bytes)
    {
        long memory = (long)NativeMemory.Alloc((nuint)bytes);
        LockedMemory[memory] = true;
        return memory;
    }

    private static Outcome Refuse(long log)
    {
        ReturnText(log, "ptxas fatal: the stand-in compiler refuses this");
        return Outcome.InvalidPtx;
    }

    private static long Keep(Card card, object resource)
    {
        long handle = Interlocked.Increment(ref s_lastHandle);
        Handles[handle] = (card, resource);
        return handle;
    }

    private static T Find<T>(Card card, long handle) =>
        Handles[handle] is var (owner, resource) && owner == card
            ? (T)resource
            : throw new InvalidOperationException("A handle was used in another card's context.");

    private static Outcome Do(Action action)
    {
        action();
        return Outcome.Success;
    }

    private static Outcome Return<T>(long address, T value)
        where T : unmanaged => Do(() => *(T*)address = value);

    private static Outcome ReturnText(long address, string text) =>
        Do(() => Marshal.Copy(Encoding.ASCII.GetBytes(text + '\0'), 0, (nint)address, text.Length + 1));

    private sealed record Kernel(string Name, string Ptx)
    {
        private readonly Lazy<PtxProgram> _program = new(() => new(Ptx));

        public PtxProgram Program => _program.Value;
    }

    private sealed class Event(bool blocks)
    {
        private Queue<Action> _stream = [];
        private long _time;

        public void RecordIn(Queue<Action> stream) =>
            (_stream = stream).Enqueue(() => _time = Stopwatch.GetTimestamp());

        public Outcome Synchronize(Card card) =>
            blocks ? Finish(card, _stream) : throw new InvalidOperationException("This wait would spin on a core.");

        public float MillisecondsSince(Event start) =>
            (float)Stopwatch.GetElapsedTime(start._time, _time).TotalMilliseconds;
    }
}
