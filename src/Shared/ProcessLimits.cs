using System.Globalization;

namespace Polyserial.Shared;

/// <summary>
/// The bytes that Linux will still give this process. Each figure is infinite where there is no limit, and on other
/// systems.
/// </summary>
/// <param name="root">The folder that holds proc and sys.</param>
internal sealed class ProcessLimits(string root = "/")
{
    /// <summary>What <c>ulimit -v</c> leaves.</summary>
    public double AddressSpace => LeftOf("Max address space", "VmSize:");

    /// <summary>What <c>ulimit -d</c> leaves.</summary>
    public double Data => LeftOf("Max data size", "VmData:");

    /// <summary>What can be written to before the process is refused or killed.</summary>
    public double Writable => ControlGroups().Append(Data).Append(Machine).Min();

    private double Machine =>
        1024 * (Number("proc/meminfo", "MemAvailable:") + Number("proc/meminfo", "SwapFree:"))
        ?? double.PositiveInfinity;

    private double LeftOf(string limit, string use) =>
        Number("proc/self/limits", limit) is { } most
            ? most - (1024 * Number("proc/self/status", use) ?? 0)
            : double.PositiveInfinity;

    /// <summary>
    /// What each group around the process leaves, since Slurm limits a job and not its steps. Cached files count as
    /// free, because the kernel drops them first.
    /// </summary>
    private IEnumerable<double> ControlGroups()
    {
        foreach (string[] parts in Lines("proc/self/cgroup").Select(line => line.Split(':', 3)))
        {
            if (parts is not [_, "" or "memory", string path])
            {
                continue;
            }

            (string mount, string limit, string use) =
                parts[1] == ""
                    ? ("sys/fs/cgroup", "memory.max", "anon ")
                    : ("sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ");
            for (string? group = path; group is not null; group = Path.GetDirectoryName(group))
            {
                if (Number($"{mount}{group}/{limit}", "") is { } most and < 1e18)
                {
                    yield return most - (Number($"{mount}{group}/memory.stat", use) ?? 0);
                }
            }
        }
    }

    /// <summary>The number after a line's label; null where there is none, or a word such as "unlimited".</summary>
    private double? Number(string file, string label)
    {
        string? line = Array.Find(Lines(file), line => line.StartsWith(label, StringComparison.Ordinal));
        string? word = line?[label.Length..].TrimStart().Split(' ')[0];
        return double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number : null;
    }

    private string[] Lines(string file)
    {
        string path = Path.Combine(root, file);
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
