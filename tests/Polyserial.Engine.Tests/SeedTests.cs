using System.Globalization;

namespace Polyserial.Engine.Tests;

/// <summary>A published seed gives the same draws for ever. A failure here is never mended in the fixture.</summary>
public sealed class SeedTests
{
    private static readonly List<Dictionary<string, string>> Released = Fixture.Table("seeded-draws.csv");

    public static TheoryData<string> NamesOf(string source) =>
        [.. Released.Where(row => row["source"] == source).Select(row => row["name"])];

    [Theory]
    [MemberData(nameof(NamesOf), "stream")]
    public void A_stream_gives_the_released_numbers(string name) =>
        AssertClose(Figures("stream", name), SeededDraws.OfStream(name), 1e-6);

    [Theory]
    [MemberData(nameof(NamesOf), "design")]
    public void A_design_gives_the_released_data_sets(string name) =>
        AssertClose(Figures("design", name), SeededDraws.OfDesign(name), 1e-8);

    // One other row in one resample moves the checksum by about 1/N, while an optimiser stops within 1e-8.
    [Theory]
    [MemberData(nameof(NamesOf), "bootstrap")]
    public void A_bootstrap_gives_the_released_resamples(string name) =>
        AssertClose(Figures("bootstrap", name), SeededDraws.OfBootstrap(name), 1e-6);

    private static IEnumerable<double> Figures(string source, string name) =>
        Released
            .Single(row => row["source"] == source && row["name"] == name)["figures"]
            .Split(' ')
            .Select(figure => double.Parse(figure, CultureInfo.InvariantCulture));
}
