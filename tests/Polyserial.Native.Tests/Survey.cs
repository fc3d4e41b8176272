using System.Globalization;

namespace Polyserial.Native.Tests;

/// <summary>A small seeded table on one factor, whose first row is wild.</summary>
internal static class Survey
{
    private const int Rows = 240;

    public static Dictionary<string, double[]> Columns { get; } = Draw();

    public static Values Pair => new() { ["x"] = Columns["x"], ["y"] = Columns["y"] };

    public static string Csv =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, Rows)
                .Select(row => Columns.Values.Select(own => own[row].ToString(CultureInfo.InvariantCulture)))
                .Prepend(Columns.Keys)
                .Select(cells => string.Join(',', cells))
        );

    private static Dictionary<string, double[]> Draw()
    {
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, Rows).Select(value)];

        double[] factor = Each(_ => Normal());
        double[] Latent() => Each(row => (0.7 * factor[row]) + (0.7 * Normal()));
        double[] Item(params double[] cuts) => [.. Latent().Select(z => 1.0 + cuts.Count(cut => z > cut))];

        Dictionary<string, double[]> columns = new()
        {
            ["x"] = [.. Latent().Select(z => Math.Round(20 + (3 * z), 3))],
            ["y"] = Item(-1, 0, 1),
            ["u"] = Item(-0.6, 0.4),
            ["points"] = [.. Latent().Select(z => Math.Round(20 + (3 * z)))],
            ["count"] = Each(row => 1 + (row % 3)),
            ["weight"] = Each(_ => Math.Round(0.5 + random.NextDouble(), 3)),
            ["school"] = Each(row => row / 4),
            ["wave"] = Each(row => row % 2),
        };
        columns["x"][0] = 36;
        columns["y"][0] = 1;
        return columns;
    }
}
