using System.Runtime.InteropServices;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The calls of NVIDIA's driver API that we use, under their names in cuda.h. Each returns 0 or an error's code. The
/// names with _v2 are what that header's macros stand for: those without it take 32-bit addresses.
/// </summary>
internal static unsafe partial class CudaDriver
{
    /// <summary>CUDA 11.0, the first with cuDevicePrimaryCtxRelease_v2, as cuDriverGetVersion counts.</summary>
    public const int OldestVersion = 11_000;

    public const int NoDevice = 100;

    private const string Library = "cuda";

    private static readonly nint Handle = Load();

    public static bool IsInstalled => Handle != 0;

    /// <summary>The driver's words for an error, with its code, as the end of a sentence.</summary>
    public static string Describe(int error)
    {
        // Both stay null for a code that the driver does not know, and in the toolkit's stub of a driver.
        _ = cuGetErrorString(error, out nint words);
        _ = cuGetErrorName(error, out nint name);
        return words == 0 || name == 0
            ? $"CUDA error {error}."
            : $"{Marshal.PtrToStringUTF8(words)} (CUDA error {error}, {Marshal.PtrToStringUTF8(name)}).";
    }

    [LibraryImport(Library)]
    public static partial int cuInit(uint flags);

    [LibraryImport(Library)]
    public static partial int cuDriverGetVersion(out int version);

    [LibraryImport(Library)]
    public static partial int cuDeviceGetCount(out int count);

    [LibraryImport(Library)]
    public static partial int cuDeviceGet(out int device, int ordinal);

    [LibraryImport(Library)]
    public static partial int cuDeviceGetName(byte* name, int room, int device);

    [LibraryImport(Library)]
    public static partial int cuDeviceGetAttribute(out int value, int attribute, int device);

    [LibraryImport(Library)]
    public static partial int cuDeviceTotalMem_v2(out long bytes, int device);

    [LibraryImport(Library)]
    public static partial int cuDevicePrimaryCtxRetain(out nint context, int device);

    [LibraryImport(Library)]
    public static partial int cuDevicePrimaryCtxRelease_v2(int device);

    [LibraryImport(Library)]
    public static partial int cuCtxPushCurrent_v2(nint context);

    [LibraryImport(Library)]
    public static partial int cuCtxPopCurrent_v2(out nint context);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int cuModuleLoadDataEx(out nint module, string ptx, uint count, int* options, nint* values);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int cuModuleGetFunction(out nint function, nint module, string name);

    [LibraryImport(Library)]
    public static partial int cuModuleUnload(nint module);

    [LibraryImport(Library)]
    public static partial int cuMemGetInfo_v2(out long free, out long total);

    [LibraryImport(Library)]
    public static partial int cuMemAlloc_v2(out long address, long bytes);

    [LibraryImport(Library)]
    public static partial int cuMemFree_v2(long address);

    [LibraryImport(Library)]
    public static partial int cuMemHostAlloc(out nint memory, long bytes, uint flags);

    [LibraryImport(Library)]
    public static partial int cuMemFreeHost(nint memory);

    [LibraryImport(Library)]
    public static partial int cuMemcpyHtoDAsync_v2(long to, nint from, long bytes, nint stream);

    [LibraryImport(Library)]
    public static partial int cuMemcpyDtoHAsync_v2(nint to, long from, long bytes, nint stream);

    [LibraryImport(Library)]
    public static partial int cuMemsetD8Async(long address, byte value, long bytes, nint stream);

    [LibraryImport(Library)]
    public static partial int cuStreamCreate(out nint stream, uint flags);

    [LibraryImport(Library)]
    public static partial int cuStreamDestroy_v2(nint stream);

    [LibraryImport(Library)]
    public static partial int cuEventCreate(out nint marker, uint flags);

    [LibraryImport(Library)]
    public static partial int cuEventRecord(nint marker, nint stream);

    [LibraryImport(Library)]
    public static partial int cuEventSynchronize(nint marker);

    [LibraryImport(Library)]
    public static partial int cuEventElapsedTime(out float milliseconds, nint start, nint end);

    [LibraryImport(Library)]
    public static partial int cuEventDestroy_v2(nint marker);

    [LibraryImport(Library)]
    public static partial int cuLaunchKernel(
        nint function,
        int groupsX,
        int groupsY,
        int groupsZ,
        int threadsX,
        int threadsY,
        int threadsZ,
        int sharedBytes,
        nint stream,
        void** arguments,
        void** extra
    );

    [LibraryImport(Library)]
    private static partial int cuGetErrorString(int error, out nint words);

    [LibraryImport(Library)]
    private static partial int cuGetErrorName(int error, out nint name);

    private static nint Load()
    {
        // WSL keeps the driver in a folder that not every distribution's loader searches.
        string[] places = OperatingSystem.IsWindows()
            ? [Path.Combine(Environment.SystemDirectory, "nvcuda.dll")]
            : ["libcuda.so.1", "/usr/lib/wsl/lib/libcuda.so.1"];
        foreach (string place in places)
        {
            if (NativeLibrary.TryLoad(place, out nint handle))
            {
                NativeLibrary.SetDllImportResolver(
                    typeof(CudaDriver).Assembly,
                    (name, _, _) => name == Library ? handle : 0
                );
                return handle;
            }
        }

        return 0;
    }
}
