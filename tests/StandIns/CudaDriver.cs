using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using Polyserial.Ptx;

namespace Polyserial.StandIns;

/// <summary>CUDA's own codes.</summary>
internal enum Outcome
{
    Success = 0,
    OutOfMemory = 2,
    DeviceUnavailable = 46,
    InvalidContext = 201,
    InvalidPtx = 218,
    LaunchFailed = 719,
}

/// <summary>
/// What ILGPU asks of CUDA's driver, for two cards in exclusive-process mode. A context is its <see cref="Card"/>'s
/// number plus 1. Work waits in its stream until that is synchronised, so memory that is reused too soon shows.
/// </summary>
internal static unsafe class CudaDriver
{
    private static readonly Card[] Cards = [new(groupSize: 1024, Fault.Named()), new(groupSize: 128, default)];
    private static readonly ConcurrentDictionary<long, object> Handles = [];
    private static readonly ConcurrentDictionary<long, long> LockedPages = [];
    private static long s_lastHandle;

    [ThreadStatic]
    private static Card? t_current;

    public static Outcome Call(string name, long* a) =>
        name switch
        {
            "cuInit" => Outcome.Success,
            "cuDriverGetVersion" => Return(a[0], 12040),
            "cuGetErrorString" => Return(a[1], Marshal.StringToHGlobalAnsi($"stand-in {(Outcome)(int)a[0]}")),
            "cuDeviceGetCount" => Return(a[0], Cards.Length),
            "cuDeviceGet" => Return(a[0], (int)a[1]),
            "cuDeviceGetName" => ReturnText(a[0], "Stand-in CUDA card"),
            "cuDeviceGetAttribute" => Return(a[0], Cards[(int)a[2]].Attribute((int)a[1])),
            "cuDeviceTotalMem_v2" => Return(a[0], 1L << 30),
            "cuCtxCreate_v2" => Cards[(int)a[2]].Open(flags: (int)a[1])
                ? Return(a[0], (int)a[2] + 1L)
                : Outcome.DeviceUnavailable,
            "cuCtxDestroy_v2" => a[0] == 0 ? Outcome.InvalidContext : Do(Cards[a[0] - 1].Close),
            "cuCtxSetCurrent" => Do(() => t_current = a[0] == 0 ? null : Cards[a[0] - 1]),
            _ => t_current is not { IsOpen: true } card ? Outcome.InvalidContext
            : card.IsLost ? Outcome.LaunchFailed
            : InContext(card, name, a),
        };

    private static Outcome InContext(Card card, string name, long* a) =>
        name switch
        {
            "cuCtxGetCacheConfig" or "cuCtxGetSharedMemConfig" => Return(a[0], 0),
            "cuModuleLoadDataEx" when card.Fault.Kind == "compiler" => Refuse(log: *(long*)a[4]),
            "cuModuleLoadDataEx" => Return(a[0], Keep(new PtxProgram(Marshal.PtrToStringUTF8((nint)a[1])!))),
            "cuModuleGetFunction" => Return(a[0], Keep((Marshal.PtrToStringUTF8((nint)a[2]), Handles[a[1]]))),
            "cuModuleUnload" or "cuStreamDestroy_v2" => Do(() => Handles.TryRemove(a[0], out _)),
            "cuOccupancyMaxPotentialBlockSize" => Return(a[0], 2) | Return(a[1], 128),
            "cuMemAlloc_v2" => card.HasRoomFor(a[1])
                ? Return(a[0], card.Memory.Allocate((int)a[1]))
                : Outcome.OutOfMemory,
            "cuMemFree_v2" => Do(() => card.Free(a[0])),
            "cuMemHostRegister_v2" => Do(() => LockedPages[a[0]] = a[1]),
            "cuMemHostUnregister" => Do(() => LockedPages.TryRemove(a[0], out _)),
            "cuStreamCreate" => Return(a[0], Keep(new Queue<Action>())),
            "cuStreamSynchronize" => Synchronize(card, a[0]),
            "cuMemcpyAsync" => Copy(card, to: a[0], from: a[1], (int)a[2], stream: a[3]),
            "cuMemsetD8Async" => Fill(card, a[0], (byte)a[1], (int)a[2], stream: a[3]),
            "cuLaunchKernel" => Launch(card, a[0], groups: (int)a[1], groupSize: (int)a[4], stream: a[8], (long*)a[10]),
            _ => throw new NotSupportedException(name),
        };

    private static Outcome Launch(Card card, long function, int groups, int groupSize, long stream, long* extra)
    {
        (string? name, object program) = ((string?, object))Handles[function];
        byte[] arguments = new Span<byte>((void*)extra[1], *(int*)extra[3]).ToArray();
        return Enqueue(stream, () => card.Launch(name!, (PtxProgram)program, arguments, groups, groupSize));
    }

    private static Outcome Copy(Card card, long to, long from, int bytes, long stream)
    {
        Span<byte> At(long address) =>
            PtxMemory.IsOnDevice(address) ? card.Memory.At(address, bytes) : new((void*)address, bytes);

        // A copy of pageable memory has been made by the time the call returns.
        Enqueue(stream, () => At(from).CopyTo(At(to)));
        return LockedPages.ContainsKey(to) || LockedPages.ContainsKey(from) ? default : Synchronize(card, stream);
    }

    private static Outcome Fill(Card card, long address, byte value, int bytes, long stream) =>
        Enqueue(stream, () => card.Memory.At(address, bytes).Fill(value));

    private static Outcome Enqueue(long stream, Action work) =>
        Do(() => ((Queue<Action>)Handles[stream]).Enqueue(work));

    private static Outcome Synchronize(Card card, long stream)
    {
        while (!card.IsLost && ((Queue<Action>)Handles[stream]).TryDequeue(out Action? work))
        {
            work();
        }

        return card.IsLost ? Outcome.LaunchFailed : Outcome.Success;
    }

    private static Outcome Refuse(long log)
    {
        ReturnText(log, "ptxas fatal: the stand-in compiler refuses this");
        return Outcome.InvalidPtx;
    }

    private static long Keep(object resource)
    {
        long handle = Interlocked.Increment(ref s_lastHandle);
        Handles[handle] = resource;
        return handle;
    }

    private static Outcome Do(Action action)
    {
        action();
        return Outcome.Success;
    }

    private static Outcome Return<T>(long address, T value)
        where T : unmanaged => Do(() => *(T*)address = value);

    private static Outcome ReturnText(long address, string text) =>
        Do(() => Marshal.Copy(Encoding.ASCII.GetBytes(text + '\0'), 0, (nint)address, text.Length + 1));
}
