namespace Polyserial.Data;

/// <summary>Something about a file that may change a result.</summary>
/// <param name="Code">Its kind, in snake_case. Scripts depend on these, and docs/input.md lists them.</param>
/// <param name="Text">The evidence and the next step.</param>
/// <param name="Share">Its part in one warning for many columns, if it can have one.</param>
internal sealed record InputWarning(string Code, Phrase Text, WarningShare? Share = null) : IWarning
{
    private const int LeastShared = 3;
    private const int MostListed = 12;
    private const int MostOptions = 100;

    public string Message => Text.ToString();

    /// <summary>The messages for a reader: each once, and one for many of a kind.</summary>
    public static IEnumerable<Phrase> Summarise(IEnumerable<InputWarning> warnings) =>
        warnings
            .DistinctBy(warning => warning.Message)
            .GroupBy(warning => warning.Share?.Finding ?? warning.Message)
            .SelectMany(kind =>
                kind.Count() < LeastShared
                    ? kind.Select(warning => warning.Text)
                    : [Join([.. kind.Select(warning => warning.Share!)])]
            );

    private static string Join(WarningShare[] shares)
    {
        string[] options = [.. shares.Select(share => share.Option).OfType<string>().Distinct()];
        int columns = shares.DistinctBy(share => share.Column).Count();
        string cases = string.Join(
            ", ",
            shares.Take(MostListed).Select(own => $"{Labels.Quote(own.Column)} ({own.Evidence})")
        );
        string more =
            shares.Length > MostListed ? $" and {shares.Length - MostListed} more, which --format json lists" : "";
        return $"In {Labels.Count(columns, "column")}, {shares[0].Finding}: {cases}{more}. {shares[0].Step}"
            + (options.Length == 0 ? "." : ": " + string.Join(' ', options.Take(MostOptions)));
    }
}

/// <summary>The parts of "In 3 columns, FINDING: 'COLUMN' (EVIDENCE), ... STEP: OPTION ...".</summary>
internal sealed record WarningShare(string Finding, string Column, string Evidence, string Step, string? Option = null);

internal static class InputWarnings
{
    public static void Add(this List<InputWarning> warnings, string code, Phrase message, WarningShare? share = null) =>
        warnings.Add(new InputWarning(code, message, share));
}
