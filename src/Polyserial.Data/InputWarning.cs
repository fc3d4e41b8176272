namespace Polyserial.Data;

/// <summary>A table cannot be read as asked. The reason names the cause and the fix.</summary>
internal sealed class InputException : Exception
{
    public InputException(Phrase reason)
        : base(reason.ToString()) => reason.AttachTo(this);
}

/// <summary>Something about a table that may change a result.</summary>
/// <param name="Code">Its kind, in snake_case. Scripts depend on these, and docs/input.md lists them.</param>
/// <param name="Text">The evidence and the next step.</param>
/// <param name="Share">Its part in one warning for many columns, if it can have one.</param>
internal sealed record InputWarning(string Code, Phrase Text, WarningShare? Share = null) : IWarning
{
    private const int LeastShared = 3;
    private const int MostListed = 12;
    private const int MostFixes = 100;

    /// <summary>A warning whose next step is the same alone as among many.</summary>
    public static InputWarning Shared(string code, Phrase evidence, WarningShare share) =>
        new(code, Ended($"{evidence}. {share.Step}", share.Fixes), share);

    /// <summary>The messages for a reader: each once, and one for many of a kind.</summary>
    public static IEnumerable<Phrase> Summarise(IEnumerable<InputWarning> warnings) =>
        Digest(warnings, $", which {Remedy.Use(Setting.Format, "json")} lists").Select(warning => warning.Text);

    /// <summary>The same with their codes. A long list is cut short, and ends by saying where the rest is.</summary>
    public static IEnumerable<InputWarning> Digest(IEnumerable<InputWarning> warnings, Phrase whereElse) =>
        warnings
            .DistinctBy(warning => warning.Text)
            .GroupBy(warning => warning.Share?.Finding ?? warning.Text)
            .SelectMany(kind =>
                kind.Count() < LeastShared
                    ? kind.AsEnumerable()
                    : [new(kind.First().Code, Join([.. kind.Select(warning => warning.Share!)], whereElse))]
            );

    private static Phrase Join(WarningShare[] shares, Phrase whereElse)
    {
        string columns = Labels.Count(shares.DistinctBy(share => share.Column).Count(), "column");
        string[] cases = [.. shares.Take(MostListed).Select(own => $"{Labels.Quote(own.Column)} ({own.Evidence})")];
        Phrase more = shares.Length > MostListed ? $" and {shares.Length - MostListed} more" + whereElse : "";
        IEnumerable<Remedy> fixes = shares.SelectMany(own => own.Fixes).DistinctBy(fix => (fix.Column, fix.ToString()));
        return Ended(
            $"In {columns}, {shares[0].Finding}: {string.Join(", ", cases)}{more}. {shares[0].Step}",
            [.. fixes.Take(MostFixes)]
        );
    }

    private static Phrase Ended(Phrase text, Remedy[] fixes) => fixes.Length == 0 ? text + "." : text.WithFix(fixes);
}

/// <summary>The parts of "In 3 columns, FINDING: 'COLUMN' (EVIDENCE), ... STEP: FIXES".</summary>
internal sealed record WarningShare(Phrase Finding, string Column, string Evidence, Phrase Step, params Remedy[] Fixes);

internal static class InputWarnings
{
    public static void Add(this List<InputWarning> warnings, string code, Phrase message, WarningShare? share = null) =>
        warnings.Add(new InputWarning(code, message, share));
}
