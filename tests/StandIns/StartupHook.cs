using System.Runtime.InteropServices;
using Polyserial.StandIns;

/// <summary>.NET calls this before the tool's own code, when DOTNET_STARTUP_HOOKS names this assembly.</summary>
internal static unsafe class StartupHook
{
    public static void Initialize()
    {
        nint library = NativeLibrary.Load("libcuda.so.1");
        *(delegate* unmanaged<nint, long*, int>*)NativeLibrary.GetExport(library, "stand_in") = &Call;
    }

    [UnmanagedCallersOnly]
    private static int Call(nint name, long* arguments) =>
        (int)CudaDriver.Call(Marshal.PtrToStringUTF8(name)!, arguments);
}
