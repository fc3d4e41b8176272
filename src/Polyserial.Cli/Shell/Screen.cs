using System.Text.RegularExpressions;

namespace Polyserial.Cli.Shell;

/// <summary>Fits text to the width of the terminal.</summary>
internal static partial class Screen
{
    /// <summary>No line this short is ever changed, so the terminal need not be asked for its size.</summary>
    public const int LeastWidth = 60;

    private const int WidthOfALog = 120;
    private const string Indent = "  ";

    private static readonly Lazy<int> OutputColumns = new(() => Measure(Console.IsOutputRedirected));
    private static readonly Lazy<int> ErrorColumns = new(() => Measure(Console.IsErrorRedirected));

    public static int OutputWidth => OutputColumns.Value;

    public static int ErrorWidth => ErrorColumns.Value;

    /// <summary>
    /// Breaks a message between words. The options that it ends with get lines of their own and are never broken
    /// within, so that they can be copied and pasted.
    /// </summary>
    public static IEnumerable<string> WrapMessage(string text, string[] options, int width)
    {
        // Windows has no continuation mark that both of its shells know.
        string pasted = string.Join(OperatingSystem.IsWindows() ? "" : " \\\n", Fill(options, width - 2, Indent));
        return [.. Wrap(text, width), .. pasted.Split('\n', StringSplitOptions.RemoveEmptyEntries)];
    }

    /// <summary>Breaks text between words, but not between an option and its value.</summary>
    public static List<string> Wrap(string text, int width) =>
        text.Length <= width ? [text] : Fill(Word().Matches(text).Select(word => word.Value), width, "");

    private static List<string> Fill(IEnumerable<string> pieces, int width, string firstIndent)
    {
        var lines = new List<string>();
        foreach (string piece in pieces)
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + piece.Length <= width)
            {
                lines[^1] += " " + piece;
            }
            else
            {
                lines.Add((lines.Count == 0 ? firstIndent : Indent) + piece);
            }
        }

        return lines;
    }

    private static int Measure(bool isRedirected)
    {
        try
        {
            int width =
                int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) ? columns
                : isRedirected ? 0
                : Console.WindowWidth;
            return width > 0 ? Math.Max(width, LeastWidth) : WidthOfALog;
        }
        catch (IOException)
        {
            return WidthOfALog;
        }
    }

    [GeneratedRegex("(?:--[a-z-]+ )?[^ ]+")]
    private static partial Regex Word();
}
