using Polyserial.Shared;

namespace Polyserial.Engine.Tests;

/// <summary>The limits are read from copies of Linux's files, so that no test needs the right to set one.</summary>
public sealed class MemoryTests : IDisposable
{
    private readonly ScratchFolder _root = new();

    private ProcessLimits Limits => new(_root.Root);

    public void Dispose() => _root.Dispose();

    [Fact]
    public void Without_the_files_of_Linux_nothing_is_limited() =>
        AssertEach([Limits.AddressSpace, Limits.Writable], bytes => Assert.Equal(double.PositiveInfinity, bytes));

    [Fact]
    public void The_tightest_limit_counts_less_what_is_in_use()
    {
        Write("proc/meminfo", "MemFree: 1 kB\nMemAvailable:    800 kB\nSwapFree:  200 kB\n");
        Write("proc/self/status", "VmSize:\t  300 kB\nVmData:\t   100 kB\n");
        Write("proc/self/limits", "Max data size  unlimited unlimited bytes\nMax address space  409600 unlimited\n");
        Assert.Equal(1000 * 1024, Limits.Writable);
        Assert.Equal(100 * 1024, Limits.AddressSpace);

        Write("proc/self/limits", "Max data size     512000    unlimited  bytes\n");
        Assert.Equal(400 * 1024, Limits.Writable);
    }

    [Theory]
    [InlineData("0::/job/step", "", "memory.max", "max", "anon_thp 7\nfile 900\nanon 300")]
    [InlineData("5:cpu:/\n4:memory:/job/step", "/memory", "memory.limit_in_bytes", "9.2e18", "total_rss 300")]
    public void An_outer_control_group_counts(string groups, string mount, string file, string none, string use)
    {
        Write("proc/self/cgroup", groups);
        Write($"sys/fs/cgroup{mount}/job/step/{file}", none);
        Write($"sys/fs/cgroup{mount}/job/{file}", "1000\n");
        Write($"sys/fs/cgroup{mount}/job/memory.stat", use);
        Assert.Equal(700, Limits.Writable);
    }

    [Fact]
    public void A_refusal_names_the_size_and_the_remedy()
    {
        MemoryBudget.Require(2e7, $"{5} rows", "Use fewer.");
        var refusal = Assert.Throws<ArgumentException>(() => MemoryBudget.Require(2e14, $"{5000:N0} rows", "Cut."));
        Assert.Matches(@"^5,000 rows need 200,000\.0 GB of memory, and .* can be spared\. Cut\.$", refusal.Message);
        Assert.IsType<InsufficientMemoryException>(refusal.InnerException);
    }

    private void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_root[name]));
        _root.Write(name, text);
    }
}
