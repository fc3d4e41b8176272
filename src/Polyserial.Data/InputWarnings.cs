namespace Polyserial.Data;

/// <summary>A table cannot be read as asked. The reason names the cause and the fix.</summary>
internal sealed class InputException : Exception
{
    public InputException(Phrase reason)
        : base(reason.ToString()) => reason.AttachTo(this);
}

/// <summary>Makes and gathers warnings about a table. docs/input.md lists their codes.</summary>
internal static class InputWarnings
{
    private const int LeastShared = 3;
    private const int MostListed = 12;
    private const int MostFixes = 100;

    /// <summary>A warning whose next step is the same alone as among many.</summary>
    public static Warning Shared(string code, Phrase evidence, WarningShare share) =>
        new(code, Ended($"{evidence}. {share.Step}", share.Fixes)) { Share = share };

    public static void Add(this List<Warning> warnings, string code, Phrase message, WarningShare? share = null) =>
        warnings.Add(new Warning(code, message) { Share = share });

    /// <summary>The messages for a reader: each once, and one for many of a kind.</summary>
    public static IEnumerable<Phrase> Summarise(IEnumerable<Warning> warnings) =>
        Digest(warnings, $", which {Remedy.Use(Setting.Format, "json")} lists").Select(warning => warning.Text);

    /// <summary>The same with their codes. A long list is cut short, and ends by saying where the rest is.</summary>
    public static IEnumerable<Warning> Digest(IEnumerable<Warning> warnings, Phrase whereElse) =>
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
