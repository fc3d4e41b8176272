using System.Globalization;

namespace Polyserial.Tests;

internal static class Fixture
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    public static List<Dictionary<string, string>> Table(string name) => ParseCsv(File.ReadAllText(PathOf(name)));

    /// <summary>For CSV whose cells hold no commas.</summary>
    public static List<Dictionary<string, string>> ParseCsv(string text)
    {
        string[][] lines = [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        return
        [
            .. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary(cell => cell.First, cell => cell.Second)),
        ];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
