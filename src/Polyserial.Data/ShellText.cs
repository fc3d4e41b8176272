namespace Polyserial.Data;

/// <summary>
/// Writes the options that messages suggest so that they can be pasted into a shell. A message ends with them, after a
/// colon and with no full stop.
/// </summary>
internal static class ShellText
{
    /// <summary>An option that takes a list.</summary>
    public static string Option(string name, params IEnumerable<string> items) =>
        WithValue(name, CommaList.Join(items));

    /// <summary>An option that takes one value, in which a comma means nothing.</summary>
    public static string WithValue(string name, string value)
    {
        // Names and labels match without their invisible characters, which a terminal could not show.
        string shown = string.Concat(
            value.Where(c => !Labels.IsInvisible(c)).Select(c => char.IsWhiteSpace(c) ? ' ' : c)
        );

        // What starts like an option has to be joined to its own.
        bool isOptionLike = shown is ['-'] or ['-', not (>= '0' and <= '9'), ..];
        return name + (isOptionLike ? '=' : ' ') + Quote(shown);
    }

    /// <summary>
    /// Double quotes work in sh, cmd and PowerShell alike, but only single ones stop every expansion.
    /// </summary>
    private static string Quote(string text) =>
        text is [not '=', ..] && text.All(c => char.IsAsciiLetterOrDigit(c) || "_-+.,=/:".Contains(c)) ? text
        : !text.AsSpan().ContainsAny("$`!\"") && !text.Contains(@"\\") && !text.EndsWith('\\') ? $"\"{text}\""
        : $"'{text.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''")}'";
}
