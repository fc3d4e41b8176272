namespace Polyserial.Data.Levels;

/// <summary>Labels that say that there is no answer, with or without a number.</summary>
internal static class NonAnswers
{
    /// <summary>These count wherever they stand in a label.</summary>
    private static readonly string[] Phrases = Array.ConvertAll(
        List(
            "don't know,do not know,doesn't know,does not know,don't remember,do not remember,can't remember,"
                + "cannot remember,don't recall,did not answer,not to answer,not to say,unable to rate,"
                + "unable to answer,cannot judge,can't judge,does not apply to,doesn't apply to,weiß ich nicht,"
                + "weiss ich nicht,nicht zutreffend,non applicable,ne se prononce pas,no lo sé,not applicable,"
                + "inapplicable,refused,refusal,refuse to,prefer not,rather not,would rather not,would prefer not,"
                + "decline to,declined to,no answer,not answered,no response,not asked,not stated,not ascertained,"
                + "can't say,cannot say,can't choose,don't wish to,do not wish to,don't want to answer,weiß nicht,"
                + "weiss nicht,keine angabe,keine antwort,verweigert,ne sait pas,ne sais pas,je ne sais pas,"
                + "sans réponse,sans objet,non concerné,no sabe,no sé,no contesta,no responde,no aplica,prefiero no,"
                + "não sabe,não sei,não respondeu,não se aplica,non so,non sa,non risponde,weet niet,weet ik niet,"
                + "niet van toepassing,vet ikke,vet ej,vet inte,ved ikke,nie wiem,nevím,не знаю,затрудняюсь,"
                + "no idea,can't decide,cannot decide,unable to say,not reported,not specified,no comment,"
                + "not eligible,ineligible,not in universe,legitimate skip,valid skip,not administered,skipped on,"
                + "missing data,system missing,seen but unanswered,haven't heard,отказ от ответа,bilmiyorum,不知道,わからない"
        ),
        Spaced
    );

    /// <summary>These count only alone, or as a part between slashes, commas or dashes.</summary>
    private static readonly string[] Words = List(
        "-,--,?,null,missing,unknown,not known,dk,na,n/a,n.a,nap,iap,k.a,nsp,ns,n.v.t,skipped,skip,declined,refus,"
            + "not available,niu,does not apply,doesn't apply,not relevant,inap,unanswered"
    );

    private static readonly string[] Undecided = List("not sure,unsure,no opinion,undecided,uncertain");

    /// <summary>What may stand before a non-answer without changing it.</summary>
    private static readonly string[] Subjects = List(
        "respondent,vol,item,question,was,is,am,id,ich,je,ik,jeg,jag,eu,yo"
    );

    private static readonly string[] Partings = ["/", ",", " - ", " ("];

    public static bool Includes(DistinctValue value)
    {
        string text = TextOf(value);
        string spaced = Spaced(text);

        // "Does not apply to me at all" is the end of a scale.
        return IsMarked(value)
            || Words.Contains(text)
            || Array.Exists(text.Split(Partings, StringSplitOptions.TrimEntries), part =>
                part.Length > 1 && Words.Contains(part)
            )
            || text.StartsWith("n/a ", StringComparison.Ordinal)
            || (Array.Exists(Phrases, spaced.Contains) && !spaced.EndsWith(" at all ", StringComparison.Ordinal));
    }

    /// <summary>Whether it starts with one of Stata's missing values, as the GSS's ".i: Inapplicable" does.</summary>
    public static bool IsMarked(DistinctValue value) => value.Words is ['.', >= 'a' and <= 'z', ':' or ' ', ..];

    /// <summary>Whether it starts as a non-answer does and adds no answer, unlike "Yes, but don't know when".</summary>
    public static bool SaysNoMore(DistinctValue value)
    {
        DistinctValue[] parts =
        [
            .. TextOf(value).Split(Partings, StringSplitOptions.TrimEntries).Select(DistinctValue.OfLabel),
        ];
        string[] words = WordsOf(value);
        int at = Find(value).Word;
        bool startsSo =
            Words.Contains(TextOf(value))
            || Words.Contains(parts[0].Key)
            || IsUndecided(parts[0])
            || (at >= 0 && words[..at].All(word => word.Length < 2 || Subjects.Contains(word)))
            || words is ["n", "a", ..];
        return startsSo && !parts.Any(part => part.Key is "neutral" or "neither" or "never" or "none" or "no");
    }

    /// <summary>The word that a non-answer turns on, as "response" in "No response".</summary>
    public static string KeyWord(DistinctValue value) =>
        (Find(value).Phrase?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? WordsOf(value)).LastOrDefault(
            word => word is not ("to" or "me" or "ich") && !TwoLabels.IsNo(word),
            ""
        );

    public static string[] WordsOf(DistinctValue value) =>
        Spaced(TextOf(value)).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Such a label is a midpoint in the middle of a scale, and no answer at its end.</summary>
    public static bool IsUndecided(DistinctValue value) => Undecided.Contains(TextOf(value));

    /// <summary>Whether a label would be better left out of a scale that is in order without it.</summary>
    public static bool IsOffScale(DistinctValue value) =>
        Includes(value) || IsUndecided(value) || Spaced(TextOf(value)).Trim().Split(' ')[0] is "other" or "oth";

    /// <summary>The first phrase in a label, and how many words stand before it; -1 where there is none.</summary>
    private static (string? Phrase, int Word) Find(DistinctValue value)
    {
        string spaced = $" {string.Join(' ', WordsOf(value))} ";
        int Start(string phrase) => spaced.IndexOf(phrase, StringComparison.Ordinal);
        string? first = Phrases.Where(spaced.Contains).MinBy(Start);
        return (first, first is null ? -1 : spaced.AsSpan(0, Start(first)).Count(' '));
    }

    /// <summary>Each word between spaces, without the apostrophes that people type in so many ways.</summary>
    private static string Spaced(string text) =>
        $" {string.Concat(text.Where(c => c is not ('\'' or '`' or '´')).Select(c => char.IsLetter(c) ? c : ' '))} ";

    private static string TextOf(DistinctValue value) =>
        AnswerScales.WithoutCode(value.Words).Trim('(', ')', '[', ']', '.', '"', ' ');

    private static string[] List(string words) => Array.ConvertAll(words.Split(','), Labels.Fold);
}
