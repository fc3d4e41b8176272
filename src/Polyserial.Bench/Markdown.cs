namespace Polyserial.Bench;

/// <summary>Prints tables as the docs hold them.</summary>
internal static class Markdown
{
    public static void Header(params string[] names)
    {
        Row(names);
        Console.WriteLine(string.Concat(names.Select(_ => "|---")) + "|");
    }

    public static string Microseconds(double seconds) => seconds < 1e-4 ? $"{1e6 * seconds:F1}" : $"{1e6 * seconds:N0}";

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
