using System.Runtime.InteropServices;

namespace Polyserial.Cli.Shell;

/// <summary>
/// Under <c>ulimit -v</c>, glibc gives each thread 64 MB of addresses for its own allocations until none are left, and
/// the runtime then aborts. Its threads have taken theirs before the program starts, so the tool starts itself again
/// with one such arena for all.
/// </summary>
internal static class AddressSpace
{
    private const string Arenas = "MALLOC_ARENA_MAX";

    public static void ShareOneArenaIfLimited()
    {
        if (
            OperatingSystem.IsLinux()
            && Environment.GetEnvironmentVariable(Arenas) is null
            && double.IsFinite(new ProcessLimits().AddressSpace)
        )
        {
            StartAgain();
        }
    }

    /// <summary>It returns only if that fails, and the tool then runs as it is.</summary>
    private static void StartAgain()
    {
        byte[] line = File.ReadAllBytes("/proc/self/cmdline");
        nint copy = Marshal.AllocHGlobal(line.Length);
        Marshal.Copy(line, 0, copy, line.Length);
        var words = new List<nint>();
        for (int start = 0; start < line.Length; start = Array.IndexOf(line, (byte)0, start) + 1)
        {
            words.Add(copy + start);
        }

        if (SetVariable(Marshal.StringToCoTaskMemUTF8(Arenas), Marshal.StringToCoTaskMemUTF8("1"), 1) == 0)
        {
            _ = Execute(Marshal.StringToCoTaskMemUTF8(Environment.ProcessPath), [.. words, 0]);
        }
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(nint name, nint value, int overwrite);

    [DllImport("libc", EntryPoint = "execv")]
    private static extern int Execute(nint path, nint[] words);
}
