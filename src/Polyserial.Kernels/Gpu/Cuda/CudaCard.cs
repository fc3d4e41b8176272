using System.Runtime.InteropServices;
using static Polyserial.Kernels.Gpu.CudaDriver;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// A card's primary context, with the kernels loaded. Every user of CUDA in a process shares that context, so we can
/// work beside PyTorch even on a card in exclusive-process mode, and we leave its flags alone.
/// </summary>
internal sealed unsafe class CudaCard : IOpenDevice
{
    private const string Opening = "be opened";
    private const int ErrorLog = 5;
    private const int ErrorLogSize = 6;
    private const int LogBytes = 4000;

    private readonly int _device;
    private readonly string _name;
    private readonly nint _context;
    private readonly List<nint> _modules = [];
    private readonly nint[] _functions;

    public CudaCard(int device, string name)
    {
        (_device, _name) = (device, name);
        Check(cuDevicePrimaryCtxRetain(out _context, device), Opening);
        try
        {
            using Current current = Enter();
            _functions = Array.ConvertAll(Enum.GetValues<DeviceKernel>(), Load);
            Check(cuMemGetInfo_v2(out long free, out _), Opening);
            MemoryBytes = free;
        }
        catch (DeviceException)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>What other programs had left free when it was opened.</summary>
    public long MemoryBytes { get; }

    public nint FunctionOf(DeviceKernel kernel) => _functions[(int)kernel];

    public DeviceStream CreateStream() => new CudaStream(this);

    /// <summary>Makes the context the thread's own for a while. A thread may serve other cards in between.</summary>
    public Current Enter() => new(cuCtxPushCurrent_v2(_context) == 0);

    public void Check(int error, string task, string log = "")
    {
        if (error != 0)
        {
            throw new DeviceException($"{_name} could not {task}: {Describe(error)}{log}");
        }
    }

    // A card that has failed also fails to free things, which must not cost the results.
    public void Dispose()
    {
        using (Enter())
        {
            _modules.ForEach(module => _ = cuModuleUnload(module));
        }

        _ = cuDevicePrimaryCtxRelease_v2(_device);
    }

    private nint Load(DeviceKernel kernel)
    {
        byte* log = stackalloc byte[LogBytes];
        log[0] = 0;
        int* options = stackalloc[] { ErrorLog, ErrorLogSize };
        nint* values = stackalloc[] { (nint)log, LogBytes };
        int error = cuModuleLoadDataEx(out nint module, CarriedPtx.Of(kernel), 2, options, values);
        Check(error, Opening, log[0] == 0 ? "" : $" The compiler's log:\n{Marshal.PtrToStringUTF8((nint)log)}\n");
        _modules.Add(module);
        Check(cuModuleGetFunction(out nint function, module, CarriedPtx.EntryOf(kernel)), Opening);
        return function;
    }

    /// <summary>Where the context could not be entered, the next call fails and says why.</summary>
    internal readonly ref struct Current(bool isEntered)
    {
        public void Dispose() => _ = isEntered ? cuCtxPopCurrent_v2(out _) : 0;
    }
}
