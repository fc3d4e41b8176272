namespace Polyserial.Data;

/// <summary>A list in an option: commas separate items, and <c>\,</c> is a comma within one.</summary>
internal static class CommaList
{
    // No command line can hold a NUL.
    public static string[] Split(string text) =>
        Array.ConvertAll(text.Replace(@"\,", "\0").Split(','), item => item.Replace('\0', ',').Trim());

    // A space, which Split trims, keeps a final backslash from escaping the comma after it.
    public static string Join(IEnumerable<string> items) =>
        string.Join(',', items.Select(item => item.Replace(",", @"\,") + (item.EndsWith('\\') ? " " : "")));
}
