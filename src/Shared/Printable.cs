namespace Polyserial.Shared;

/// <summary>Keeps users' text from steering a terminal.</summary>
internal static class Printable
{
    /// <summary>Spells out control characters and direction overrides, as in <c>\u001b</c>.</summary>
    public static string Escape(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text.Any(IsControl)
            ? string.Concat(text.Select(c => IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString()))
            : text;

    private static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
