using Polyserial.Engine.Simulation;

namespace Polyserial.Engine.Tests;

/// <summary>Folders that each release wrote, which every later one must open and resume.</summary>
public sealed class StoredSweepTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("SweepV1", 1e-8)]
    [InlineData("SweepV2", 1e-6)]
    [InlineData("SweepOfDesignV2", 1e-6)]
    [InlineData("SweepOfPairsV2", 1e-6)]
    public void A_stored_folder_opens_whole_and_resumes_with_its_own_draws(string name, double refitTolerance)
    {
        SweepSummary opened = Sweep.Summarize(Fixture.PathOf(name));
        Assert.True(opened.IsComplete);
        AssertSummaryIsStored(name, opened, 1e-14);

        string[] parts = [.. Directory.GetFiles(Fixture.PathOf(name + "/parts")).Order()];
        Directory.CreateDirectory(_folder["parts"]);
        File.Copy(Fixture.PathOf(name + "/manifest.json"), _folder["manifest.json"]);
        string Copied(string part) => Path.Combine(_folder["parts"], Path.GetFileName(part));
        File.Copy(parts[0], Copied(parts[0]));
        var options = new SweepOptions { Execution = new() { Precision = opened.Precision } };
        AssertSummaryIsStored(name, Sweep.Run(opened.Design, _folder.Root, options), refitTolerance);
        Assert.Equal(File.ReadAllBytes(parts[0]), File.ReadAllBytes(Copied(parts[0])));

        // Neither the loss of its manifest nor more repetitions make its parts count as damaged.
        File.Delete(_folder["manifest.json"]);
        options = options with { Extend = true, OnNotice = notice => Assert.DoesNotContain("damaged", notice) };
        Sweep.Prepare(opened.Design, _folder.Root, options);
        Assert.True(Sweep.Summarize(_folder.Root).IsComplete);
        Assert.True(Sweep.Run(opened.Design with { Repetitions = 7 }, _folder.Root, options).IsComplete);
        Assert.True(Sweep.Summarize(_folder.Root).IsComplete);
    }

    private static void AssertSummaryIsStored(string name, SweepSummary summary, double tolerance)
    {
        using var text = new StringWriter();
        summary.WriteCsv(text);
        List<Dictionary<string, string>> stored = Fixture.Table(name + "/summary.csv"),
            found = Fixture.ParseCsv(text.ToString());
        Assert.Equal(stored.Count, found.Count);
        Assert.Equal(stored[0].Keys, found[0].Keys.Take(stored[0].Count));
        AssertEach(stored.Zip(found), rows =>
        {
            foreach (string field in rows.First.Keys.Where(field => rows.First[field] != rows.Second[field]))
            {
                // Standard errors and thresholds move more with a search's last step than ρ does.
                double allowed = field == "mean" ? tolerance : 100 * tolerance;
                AssertClose(rows.First.Number(field), rows.Second.Number(field), allowed);
            }
        });
    }
}
