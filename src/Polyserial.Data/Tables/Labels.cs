using System.Runtime.CompilerServices;
using System.Text;

namespace Polyserial.Data.Tables;

/// <summary>Compares and shows the text of cells and column names.</summary>
internal static class Labels
{
    private const int ShownLength = 60;
    private const int ListedCount = 20;

    /// <summary>One key for spellings that differ only in case, spacing or typography.</summary>
    public static string Fold(string label)
    {
        var key = new StringBuilder(label.Length);
        foreach (char original in Trim(label))
        {
            char c = char.ToLowerInvariant(char.ToUpperInvariant(Plain(original)));
            if (key.Length > 0 && Accents.Compose(key[^1], c) is { } composed)
            {
                key[^1] = composed;
            }
            else if (c != ' ' || key[^1] != ' ')
            {
                key.Append(c is '\u2013' or '\u2212' ? '-' : c);
            }
        }

        return key.ToString();
    }

    /// <summary>The ASCII twin of a full-width character, a curly apostrophe or a space of any kind.</summary>
    public static char Plain(char c) =>
        c switch
        {
            >= '\uff01' and <= '\uff5e' => (char)(c - 0xfee0),
            '\u2018' or '\u2019' => '\'',
            _ => char.IsWhiteSpace(c) ? ' ' : c,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (text.Length > 0 && IsPadding(text[0]))
        {
            text = text[1..];
        }

        while (text.Length > 0 && IsPadding(text[^1]))
        {
            text = text[..^1];
        }

        return text;
    }

    public static string Quote(string text) => text.Length > ShownLength ? $"'{text[..ShownLength]}...'" : $"'{text}'";

    public static string List(IEnumerable<string> labels)
    {
        string[] all = [.. labels];
        string shown = string.Join(", ", all.Take(ListedCount).Select(Quote));
        return all.Length > ListedCount ? $"{shown} and {all.Length - ListedCount} more" : shown;
    }

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    // U+001A ends DOS files, and U+FEFF is a stray byte-order mark.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPadding(char c) =>
        c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\0' or '\u001a' or '\u200b' or '\ufeff');
}
