namespace Polyserial.Bench;

/// <summary>Makes a static method a command. It takes nothing, or the arguments after the command's name.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class BenchCommandAttribute(string name, string summary) : Attribute
{
    public string Name => name;

    public string Summary => summary;
}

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
