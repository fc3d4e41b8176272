using System.Text.RegularExpressions;

namespace Polyserial.Data.Tests;

public sealed partial class WarningCodeTests
{
    [Fact]
    public void The_manual_lists_exactly_the_codes_that_the_reader_gives()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "input.md"));
        string table = manual[manual.IndexOf("| Code |", StringComparison.Ordinal)..].Split("\n\n")[0];
        string[] given =
        [
            .. Directory
                .EnumerateFiles(
                    Path.Combine(Repository.Root, "src", "Polyserial.Data"),
                    "*.cs",
                    SearchOption.AllDirectories
                )
                .SelectMany(file => SnakeCase().Matches(File.ReadAllText(file)))
                .Select(code => code.Groups[1].Value)
                .Where(word => word != "x_mi_m"), // The name of a column.
        ];
        Assert.Contains("sparse_level", given);
        Assert.Equal(SnakeCase().Matches(table).Select(code => code.Groups[1].Value).Order(), given.Distinct().Order());
    }

    [GeneratedRegex("[`\"]([a-z]+(?:_[a-z]+)+)[`\"]")]
    private static partial Regex SnakeCase();
}
