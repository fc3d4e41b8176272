using System.Diagnostics;

namespace Polyserial.Shared;

/// <summary>
/// Files that other processes use too. Windows refuses to touch one that is open elsewhere: for a moment where that is
/// another shard or a virus scanner, and for good where it is Excel. Elsewhere nothing waits.
/// </summary>
internal static class SharedFile
{
    private const int SharingViolation = unchecked((int)0x80070020);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Opens a file without keeping others from writing, replacing or deleting it.</summary>
    public static FileStream OpenRead(string path)
    {
        FileStream? file = null;
        Patiently(path, () => file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        return file!;
    }

    public static void Move(string from, string to, bool overwrite) =>
        Patiently(to, () => File.Move(from, to, overwrite));

    public static void Delete(string path) => Patiently(path, () => File.Delete(path));

    /// <summary>Whether another program keeps the file open, so that it cannot be replaced.</summary>
    public static bool StaysInUse(string path) => !SpinWait.SpinUntil(() => !IsInUse(path), Patience);

    private static void Patiently(string path, Action step)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                step();
                return;
            }
            catch (Exception failure) when (OperatingSystem.IsWindows() && MayPass(failure))
            {
                if (Stopwatch.GetElapsedTime(start) < Patience)
                {
                    Thread.Sleep(Random.Shared.Next(5, 25));
                }
                else if (IsInUse(path))
                {
                    throw new FileInUseException(path, failure);
                }
                else
                {
                    throw;
                }
            }
        }
    }

    // Replacing an open file, and opening one that is being replaced, are both refused as "access denied".
    private static bool MayPass(Exception failure) =>
        failure is UnauthorizedAccessException or IOException { HResult: SharingViolation };

    private static bool IsInUse(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return false;
        }

        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure.HResult == SharingViolation;
        }
    }
}

internal sealed class FileInUseException(string path, Exception cause) : IOException($"'{path}' {Fault}", cause)
{
    public const string Fault = "is open in another program, such as Excel. Please close it, and try again.";
}
