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
    /// <summary>The lines of 100 characters that all warnings may take, and that a table's may always take.</summary>
    private const int ScreenLines = 28;
    private const int LeastLines = 14;
    private const int LineLength = 100;

    /// <summary>What can put a wrong number in the result comes first, and what is only to be known, last.</summary>
    private static readonly string[] Gravest =
    [
        "thousands_assumed",
        "columns_swapped",
        "summary_row_kept",
        "doubtful_header",
        "possible_imputations",
        "possible_missing_code",
        "order_against_meaning",
        "codes_against_meaning",
        "alphabetical_order",
        "levels_not_applied",
        "guessed_order",
        "possible_weights",
        "column_left_out",
        "missing_code_not_found",
        "order_from_data",
        "factor_order_not_used",
    ];

    private static readonly string[] Mildest =
    [
        "cut_at_quantiles",
        "open_end",
        "missing_set_aside",
        "sparse_level",
        "absent_level",
    ];

    /// <summary>Ever shorter forms. The first that fits the screen is used.</summary>
    private static readonly Brevity[] Brevities =
    [
        new(LeastShared: 3, MostListed: 12, MostFixes: 100, MostOfACode: 100),
        new(2, 4, 12, 4),
        new(2, 3, 6, 3),
        new(2, 2, 4, 2),
        new(2, 1, 2, 1),
    ];

    /// <summary>A warning whose next step is the same alone as among many.</summary>
    public static Warning Shared(string code, Phrase evidence, WarningShare share) =>
        new(code, Ended($"{evidence}. {share.Step}", share.Fixes)) { Share = share };

    public static void Add(this List<Warning> warnings, string code, Phrase message, WarningShare? share = null) =>
        warnings.Add(new Warning(code, message) { Share = share });

    /// <summary>The messages for a reader: each once, and one for many of a kind.</summary>
    public static IEnumerable<Phrase> Summarise(IEnumerable<Warning> warnings) =>
        Digest(warnings, $", which {Remedy.Use(Setting.Format, "json")} lists").Select(warning => warning.Text);

    /// <summary>The same with their codes, on one screen and the gravest first.</summary>
    /// <param name="warnings">Those about a table.</param>
    /// <param name="whereElse">The end of a sentence that says where to find what is not shown.</param>
    /// <param name="ofFits">These stay as they are, before those that only tell what was done.</param>
    public static IEnumerable<Warning> Digest(IEnumerable<Warning> warnings, Phrase whereElse, params Warning[] ofFits)
    {
        static int Lines(Warning[] some) => some.Sum(warning => 1 + (warning.Message.Length / LineLength));
        IGrouping<string, Warning>[] codes =
        [
            .. warnings.DistinctBy(warning => warning.Text).OrderBy(Gravity).GroupBy(warning => warning.Code),
        ];
        Warning[] digest = [];
        foreach (Brevity brevity in codes.Length == 0 ? [] : Brevities)
        {
            digest = [.. codes.SelectMany(code => OfOneCode(code, brevity, whereElse))];
            if (Lines(digest) <= Math.Max(LeastLines, ScreenLines - Lines(ofFits)))
            {
                break;
            }
        }

        return digest.Concat(ofFits).OrderBy(warning => Mildest.Contains(warning.Code));
    }

    private static int Gravity(Warning warning) =>
        Gravest.IndexOf(warning.Code) is >= 0 and int place
            ? place
            : Gravest.Length + 1 + Mildest.IndexOf(warning.Code);

    private static Warning[] OfOneCode(IGrouping<string, Warning> code, Brevity brevity, Phrase whereElse)
    {
        (Warning Shown, int Count)[] all =
        [
            .. code.GroupBy(warning => (warning.Share?.Finding ?? warning.Text, warning.Share?.Step))
                .OrderByDescending(kind => kind.Count())
                .SelectMany(kind =>
                    kind.Count() < brevity.LeastShared
                        ? kind.Select(warning => (warning, 1))
                        : [(new(code.Key, Join([.. kind.Select(own => own.Share!)], brevity, whereElse)), kind.Count())]
                ),
        ];
        Warning[] shown = [.. all.Take(brevity.MostOfACode).Select(own => own.Shown)];
        if (all.Skip(shown.Length).Sum(own => own.Count) is > 0 and int more)
        {
            shown[^1] = new(code.Key, $"Not shown: {more} more like the following{whereElse}. " + shown[^1].Text);
        }

        return shown;
    }

    private static Phrase Join(WarningShare[] shares, Brevity brevity, Phrase whereElse)
    {
        string columns = Labels.Count(shares.DistinctBy(share => share.Column).Count(), "column");
        IEnumerable<string> cases = shares
            .Take(brevity.MostListed)
            .Select(own => $"{Labels.Quote(own.Column)} ({Labels.Shorten(own.Evidence, LineLength)})");
        int unlisted = shares.Length - brevity.MostListed;
        Phrase more = unlisted > 0 ? $" and {unlisted} more" + whereElse : "";
        Remedy[] fixes = [.. shares.SelectMany(own => own.Fixes).DistinctBy(fix => (fix.Column, fix.ToString()))];
        if (fixes is [{ Column: null, Option: not (Setting.Levels or Setting.MergeLevels) } first, ..])
        {
            string[] values = [.. fixes.SelectMany(fix => fix.Values).Distinct()];
            fixes = values.Length <= Math.Max(20, brevity.MostFixes) ? [Remedy.Use(first.Option, values)] : fixes;
        }

        string some = fixes.Length > brevity.MostFixes ? $" (the first {brevity.MostFixes} of {fixes.Length})" : "";
        return Ended(
            $"In {columns}, {shares[0].Finding}: {string.Join(", ", cases)}{more}. {shares[0].Step}{some}",
            [.. fixes.Take(brevity.MostFixes)]
        );
    }

    private static Phrase Ended(Phrase text, Remedy[] fixes) => fixes.Length == 0 ? text + "." : text.WithFix(fixes);

    private sealed record Brevity(int LeastShared, int MostListed, int MostFixes, int MostOfACode);
}
