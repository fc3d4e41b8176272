using Polyserial.Engine.Simulation;

namespace Polyserial.Engine.Tests;

/// <summary>What a program can do with a sweep's folder besides running it.</summary>
public sealed class SweepFolderTests : IDisposable
{
    private static readonly SimulationDesign Design = Data.Design("n = [40, 50]; alpha = 0") with
    {
        Repetitions = 3,
        Seed = 7,
    };

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Preparing_stores_the_design_and_computes_nothing()
    {
        Assert.Equal(2, Sweep.Prepare(Design, _folder.Root));
        SimulationDesign stored = Sweep.ReadDesign(_folder.Root);
        Assert.Equal((Design.Toml, 3, 7), (stored.Toml, stored.Repetitions, stored.Seed));
        AssertClose(Design.Draw(1, 2).X.ToArray(), stored.Draw(1, 2).X.ToArray(), 0);

        SweepSummary empty = Sweep.Summarize(_folder.Root, TestContext.Current.CancellationToken);
        empty.Save();
        Assert.Equal((2, 0), (empty.Missing.Count, empty.Backends.Count));
        AssertEach(empty.Cells, cell => Assert.Empty(cell.Quantiles));
        Assert.False(File.Exists(_folder["summary.csv"]));
    }

    [Theory]
    [InlineData(4, 7, true)]
    [InlineData(2, 7, false)]
    [InlineData(4, 8, false)]
    public void A_refusal_says_whether_extending_would_mend_it(int repetitions, int seed, bool canExtend)
    {
        Sweep.Prepare(Design, _folder.Root);
        SimulationDesign other = Design with { Repetitions = repetitions, Seed = seed };
        Assert.Equal(canExtend, Assert.Throws<SimulationException>(() => Sweep.Prepare(other, _folder.Root)).CanExtend);
        Assert.Equal(
            canExtend,
            Record.Exception(() => Sweep.Prepare(other, _folder.Root, new() { Extend = true })) is null
        );
    }

    [Fact]
    public void A_summary_names_its_back_ends_and_can_be_saved_again()
    {
        SweepSummary summary = Sweep.Run(
            Design,
            _folder.Root,
            new() { Execution = new() { Backend = Backend.Reference } },
            cancellation: TestContext.Current.CancellationToken
        );
        Assert.Equal(["reference"], summary.Backends);
        string written = File.ReadAllText(_folder["summary.csv"]);
        File.Delete(_folder["summary.csv"]);
        summary.Save();
        Assert.Equal(written, File.ReadAllText(_folder["summary.csv"]));
    }

    [Theory]
    [InlineData("manifest.json", true)]
    [InlineData("reports/../summary.csv", true)]
    [InlineData("parts/any.csv", true)]
    [InlineData("parts.csv", false)]
    [InlineData("../summary.csv", false)]
    public void A_sweep_owns_only_its_own_files(string path, bool owns) =>
        Assert.Equal(owns, Sweep.OwnsFile(_folder.Root, _folder[path]));
}
