using System.Runtime.CompilerServices;
using System.Text;

namespace Polyserial.Data;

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
            if (IsInvisible(c))
            {
                continue;
            }

            if (key.Length > 0 && Accents.Compose(key[^1], c) is { } composed)
            {
                key[^1] = composed;
            }
            else if (c != ' ' || (key.Length > 0 && key[^1] != ' '))
            {
                key.Append(c is '\u2013' or '\u2212' ? '-' : c);
            }
        }

        return key.ToString().TrimEnd();
    }

    /// <summary>Control characters that are no kind of space, and marks of direction.</summary>
    public static bool IsInvisible(char c) =>
        (char.IsControl(c) && !char.IsWhiteSpace(c))
        || c is '\u200e' or '\u200f' or (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');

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

    public static string Quote(string text) => $"'{Shorten(text.ReplaceLineEndings(" "), ShownLength)}'";

    /// <summary>
    /// Leaves out the middle, since long names differ in their code at the start or their item at the end.
    /// </summary>
    public static string Shorten(string text, int length)
    {
        if (text.Length <= length)
        {
            return text;
        }

        int head = length - 3 - (length / 3);
        int tail = text.Length - (length / 3);
        head -= char.IsLowSurrogate(text[head]) ? 1 : 0;
        tail += char.IsLowSurrogate(text[tail]) ? 1 : 0;
        return $"{text[..head]}...{text[tail..]}";
    }

    public static string List(IEnumerable<string> labels, int most = ListedCount)
    {
        string[] all = [.. labels];
        string shown = string.Join(", ", all.Take(most).Select(Quote));
        return all.Length > most ? $"{shown} and {all.Length - most} more" : shown;
    }

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    // U+001A ends DOS files, and U+FEFF is a stray byte-order mark.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPadding(char c) =>
        c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\0' or '\u001a' or '\u200b' or '\ufeff');
}
