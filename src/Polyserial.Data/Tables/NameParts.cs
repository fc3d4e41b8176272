namespace Polyserial.Data.Tables;

/// <summary>The parts by which the long column names of survey platforms can be called.</summary>
internal static class NameParts
{
    /// <summary>Joins a question and its item.</summary>
    public const string Joint = " - ";

    /// <summary>The Q1 of "Q1. Did you ...?", "Q1: Did you ...?" or "[Q1] Did you ...?".</summary>
    public static string? Code(string name) =>
        name.IndexOf(' ') is > 1 and int end
            ? name[..end] switch
            {
                [.. var code, '.' or ':'] => code,
                ['[', .. var code, ']'] => code,
                _ => null,
            }
            : null;

    /// <summary>The code, and both halves of "question - item" or "question [item]".</summary>
    public static IEnumerable<string> Of(string name)
    {
        string[] coded = Code(name) is { } code ? [code, name[(name.IndexOf(' ') + 1)..]] : [];
        string[] halves =
            name.EndsWith(']') && name.LastIndexOf(" [", StringComparison.Ordinal) is > 0 and int bracket
                ? [name[..bracket], name[(bracket + 2)..^1]]
            : name.LastIndexOf(Joint, StringComparison.Ordinal) is > 0 and int joint
                ? [name[..joint], name[(joint + Joint.Length)..]]
            : [];
        return coded.Concat(halves).Where(part => part.Length > 0);
    }
}
