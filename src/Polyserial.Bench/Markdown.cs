namespace Polyserial.Bench;

/// <summary>Prints tables as the docs hold them.</summary>
internal static class Markdown
{
    public static void Header(params string[] names)
    {
        Row(names);
        Console.WriteLine(string.Concat(names.Select(_ => "|---")) + "|");
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
