using Polyserial.Engine.Simulation;
using Polyserial.Engine.Simulation.Storage;
using static Polyserial.Engine.Tests.Data;

namespace Polyserial.Engine.Tests;

public sealed class SweepTests : IDisposable
{
    // At n = 2000 a part has 250 repetitions, so there are six parts.
    private static readonly SimulationDesign Small = Design(
        "reps = 260; n = [2000, 25]; epsilon = [0, 0.1]; contamination = 'shifted-t'; alpha = [0, 0.5, 1]"
    );

    private static readonly Lazy<byte[]> Expected = new(() =>
    {
        using var folder = new ScratchFolder();
        Sweep.Run(Small, folder.Root, new() { Execution = new() { Threads = 1 } });
        Assert.Equal(4 * 3, Fixture.ParseCsv(File.ReadAllText(folder["summary.csv"])).Count);
        return File.ReadAllBytes(folder["summary.csv"]);
    });

    private readonly ScratchFolder _folder = new();

    private string[] Parts => [.. Directory.GetFiles(_folder["parts"]).Order()];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Parts_that_are_written_at_once_have_the_bytes_of_one_written_alone()
    {
        var columns = PartColumns.OfPolyserialFits(thresholds: 4);
        PartRows rows = new PartRows(4).Resize(1);
        rows.Backends[0] = "simd";
        byte[] Bytes()
        {
            using var stream = new MemoryStream();
            columns.WriteAsync(stream, rows).GetAwaiter().GetResult();
            return stream.ToArray();
        }

        byte[] alone = Bytes();
        Assert.Equal(0, ParallelEnumerable.Range(0, 10_000).Count(_ => !Bytes().AsSpan().SequenceEqual(alone)));
    }

    [Theory]
    [InlineData(new[] { 1, 1, 1, 1, 1 }, new[] { "gpu", "gpu", "gpu", "gpu", "gpu" })]
    [InlineData(new[] { 0, 0, 0, 0, 0 }, new[] { "", "", "", "", "" })]
    [InlineData(new[] { 1, 0, 2, 0, 1 }, new[] { "gpu", "", "simd", "simd", "gpu" })]
    [InlineData(new[] { 0, 1, 1, 2, 0 }, new[] { "gpu", "gpu", "gpu-emulator", "gpu", "gpu" })]
    public async Task A_part_keeps_gaps_NaN_and_mixed_text_through_reused_arrays(int[] kinds, string[] backends)
    {
        double?[] values = [.. kinds.Select((kind, row) => new double?[] { null, row + 0.5, double.NaN }[kind])];
        PartRows written = new PartRows(1).Resize(5),
            read = new PartRows(1).Resize(9);
        for (int row = 0; row < 5; row++)
        {
            (written[Figure.Objective, row], written.Backends[row]) = (values[row], backends[row]);
            written.Statuses[row] = (FitStatus)kinds[row];
        }

        using var stream = new MemoryStream();
        await PartColumns.OfPolyserialFits(1).WriteAsync(stream, written);
        await PartColumns.OfPolyserialFits(1).ReadAsync(stream, _ => true, read);
        Assert.Equal(values, Enumerable.Range(0, read.Count).Select(row => read[Figure.Objective, row]));
        Assert.Equal(backends, read.Backends[..5]);
        Assert.Equal(written.Statuses, read.Statuses[..5]);
    }

    [Fact]
    public void All_threads_give_the_same_summary()
    {
        Sweep.Run(Small, _folder.Root, new() { Execution = new() { Threads = 4 } });
        AssertSummaryIsExpected();
    }

    [Fact]
    public void Seven_shards_at_once_give_the_same_summary()
    {
        Parallel.For(0, 7, shard => Sweep.Run(Small, _folder.Root, new() { Shard = shard, ShardCount = 7 }));
        AssertSummaryIsExpected();
    }

    [Fact]
    public void A_run_on_many_threads_has_stored_all_that_it_reported_when_it_stops()
    {
        using var stop = new CancellationTokenSource();
        var watcher = new Watcher(p => p.Done > 0, stop);
        var options = new SweepOptions { Execution = new() { Threads = 6 } };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Sweep.Run(Small, _folder.Root, options, watcher, stop.Token)
        );
        Assert.Equal([], Directory.GetFiles(_folder["parts"], "*.tmp"));
        Assert.InRange(watcher.Last.Done, 1, Sweep.Summarize(_folder.Root).Cells.Sum(cell => cell.Repetitions));
        Sweep.Run(Small, _folder.Root, options);
        AssertSummaryIsExpected();
    }

    [Fact]
    public void A_stopped_run_names_what_is_missing_and_resumes()
    {
        using var stop = new CancellationTokenSource();

        // More threads would also keep the parts that were on their way to the disk.
        var alone = new SweepOptions { Execution = new() { Threads = 1 } };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Sweep.Run(Small, _folder.Root, alone, new Watcher(p => p.Done >= 1500, stop), stop.Token)
        );
        SweepSummary partial = Sweep.Summarize(_folder.Root);
        Assert.Equal("condition 1, repetitions 250 to 259", partial.Missing[0]);
        Assert.Equal(
            [260, 250, 0, 0],
            partial.Cells.Where(cell => cell.Index % 3 == 0).Select(cell => cell.Repetitions)
        );
        Assert.False(File.Exists(_folder["summary.csv"]));

        var watcher = new Watcher(_ => false, stop);
        Sweep.Run(Small, _folder.Root, null, watcher);
        Assert.Equal(new(1590, 1590), watcher.Last);
        AssertSummaryIsExpected();
    }

    [Fact]
    public void Damaged_parts_are_found_and_recomputed()
    {
        Sweep.Run(Small, _folder.Root);
        string[] parts = Parts;
        byte[] flipped = File.ReadAllBytes(parts[0]);
        flipped[flipped.Length / 2] ^= 1;
        File.WriteAllBytes(parts[0], flipped);
        File.WriteAllBytes(parts[2], File.ReadAllBytes(parts[2])[..100]);
        File.Copy(parts[4], parts[5], overwrite: true);
        File.WriteAllText(parts[1] + ".abcdefgh.tmp", "half a file");
        Assert.Equal(
            3,
            Sweep.Summarize(_folder.Root).Missing.Count(gap => gap.EndsWith("(damaged)", StringComparison.Ordinal))
        );

        var notices = new List<string>();
        Sweep.Run(Small, _folder.Root, new() { Execution = new() { OnNotice = notices.Add } });
        Assert.Equal(3, notices.Count);
        Assert.Equal(parts, Parts);
        AssertSummaryIsExpected();
    }

    [Fact]
    public void Neighbouring_gaps_are_joined_unless_only_one_is_damaged()
    {
        Sweep.Run(Design("reps = 4000; n = 10; alpha = 0"), _folder.Root);
        string[] parts = Parts;
        Array.ForEach(parts[..2], File.Delete);
        File.WriteAllText(parts[2], "half a file");
        Assert.Equal(
            ["condition 0, repetitions 0 to 1999", "condition 0, repetitions 2000 to 2999 (damaged)"],
            Sweep.Summarize(_folder.Root).Missing
        );
    }

    [Fact]
    public void A_failed_write_keeps_the_finished_parts()
    {
        Sweep.Run(Small, _folder.Root);
        string blocked = Parts[^1];
        File.Delete(blocked);
        Directory.CreateDirectory(blocked);
        Assert.Contains(
            "run the same command again",
            Assert.Throws<SimulationException>(() => Sweep.Run(Small, _folder.Root)).Message
        );
        Assert.Equal(5, Parts.Length);
        Directory.Delete(blocked);
        Sweep.Run(Small, _folder.Root);
        AssertSummaryIsExpected();
    }

    [Fact]
    public void Another_sweep_in_the_folder_is_refused_and_an_extension_is_not()
    {
        Sweep.Run(Small with { Repetitions = 20 }, _folder.Root);
        string Refusal(SimulationDesign design) =>
            Assert.Throws<SimulationException>(() => Sweep.Run(design, _folder.Root)).Message;
        Assert.Contains("seed 1, not 2", Refusal(Small with { Repetitions = 20, Seed = 2 }));
        Assert.Contains("different design", Refusal(Design("reps = 20")));
        Assert.Contains("generator", Refusal(Small with { Repetitions = 20, Generator = new Reversed() }));
        Assert.Contains("extend it", Refusal(Small));

        Sweep.Run(Small, _folder.Root, new() { Extend = true });
        Assert.Equal(6, Parts.Length);
        AssertSummaryIsExpected();
    }

    [Fact]
    public void Parts_without_their_manifest_are_kept_and_serve_only_their_own_sweep()
    {
        SimulationDesign design = Small with { Repetitions = 5 };
        Sweep.Run(design, _folder.Root);
        string[] parts = Parts;
        File.Delete(_folder["manifest.json"]);
        Assert.Throws<SimulationException>(() => Sweep.Run(design with { Seed = 2 }, _folder.Root));
        Assert.Equal(parts, Parts);

        var watcher = new Watcher(_ => false, null);
        Assert.True(Sweep.Run(design, _folder.Root, null, watcher).IsComplete);
        Assert.Equal(0, watcher.Last.Total);
    }

    [Fact]
    public void Of_two_seeds_that_begin_at_once_one_is_refused()
    {
        for (int round = 0; round < 20; round++)
        {
            string root = _folder[$"race-{round}"];
            Exception[] faults = new Exception[2];
            Parallel.For(0, 2, seed =>
                faults[seed] = Record.Exception(() =>
                    Simulation.Storage.SweepFolder.Begin(root, Small with { Seed = seed }, "simd", new())
                )
            );
            Assert.IsType<SimulationException>(Assert.Single(faults, fault => fault is not null));
        }
    }

    [Fact]
    public void A_share_that_rounds_to_no_rows_and_another_release_get_a_notice()
    {
        var notices = new List<string>();
        SimulationDesign design = Design("reps = 2; n = 100; epsilon = 0.002; contamination = 'careless'");
        Sweep.Run(design, _folder.Root);
        _folder.Write(
            "manifest.json",
            File.ReadAllText(_folder["manifest.json"]).Replace(Shared.ProgramVersion.Current, "0.0.1")
        );
        Sweep.Run(design, _folder.Root, new() { Execution = new() { OnNotice = notices.Add } });
        Assert.Collection(
            notices,
            first => Assert.Contains("version 0.0.1", first),
            second => Assert.Contains("rounds to none", second)
        );
    }

    [Fact]
    public void A_plugged_in_generator_draws_the_data()
    {
        SimulationCell cell = Sweep
            .Run(Design("reps = 50; thresholds = [0]; alpha = 0") with { Generator = new Reversed() }, _folder.Root)
            .Cells.Single();
        AssertClose(-Math.Sqrt(0.5), cell.Mean.Value.Value, 0.02);
        Assert.Contains(",reversed,", File.ReadAllText(_folder["summary.csv"]));
    }

    [Theory]
    [InlineData("{\"format_version\": 4}", "newer release")]
    [InlineData("{\"format_version\": 1, \"seed\": \"x\"", "damaged")]
    [InlineData("[]", "damaged")]
    public void A_manifest_that_cannot_be_read_is_refused(string manifest, string cause)
    {
        _folder.Write("manifest.json", manifest);
        Assert.Contains(cause, Assert.Throws<SimulationException>(() => Sweep.Run(Small, _folder.Root)).Message);
    }

    private void AssertSummaryIsExpected() => Assert.Equal(Expected.Value, File.ReadAllBytes(_folder["summary.csv"]));

    private sealed class Watcher(Func<SweepProgress, bool> shouldStop, CancellationTokenSource stop)
        : IProgress<SweepProgress>
    {
        public SweepProgress Last { get; private set; }

        public void Report(SweepProgress value)
        {
            if (shouldStop(Last = value))
            {
                stop.Cancel();
            }
        }
    }

    private sealed class Reversed : IDataGenerator
    {
        public string Name => "reversed";

        public void Generate(SimulationCondition condition, RandomSource random, Span<double> x, Span<int> y)
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = random.NextNormal();
                y[i] = random.NextNormal() > x[i] ? 2 : 1;
            }
        }
    }
}
