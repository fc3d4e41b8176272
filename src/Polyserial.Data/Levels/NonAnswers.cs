using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>Labels that say that there is no answer, with or without a number.</summary>
internal static class NonAnswers
{
    /// <summary>These count wherever a label, or a part of it between slashes, starts with them.</summary>
    private static readonly string[] Openings = List(
        "don't know,dont know,do not know,doesn't know,not applicable,inapplicable,refused,refusal,refuse to,"
            + "prefer not,rather not,would rather not,would prefer not,decline to,declined to,no answer,not answered,"
            + "no response,not asked,not stated,not ascertained,can't say,cannot say,can't choose,don't wish to,"
            + "do not wish to,don't want to answer,weiß nicht,weiss nicht,keine angabe,keine antwort,verweigert,"
            + "ne sait pas,ne sais pas,je ne sais pas,sans réponse,sans objet,non concerné,no sabe,no sé,no contesta,"
            + "no responde,no aplica,prefiero no,não sabe,não sei,não respondeu,não se aplica,non so,non sa,"
            + "non risponde,weet niet,weet ik niet,niet van toepassing,vet ikke,vet ej,vet inte,ved ikke,nie wiem,"
            + "nevím,не знаю,затрудняюсь,отказ от ответа,bilmiyorum,不知道,わからない"
    );

    /// <summary>These count only alone: "does not apply at all" is the end of a scale.</summary>
    private static readonly string[] Words = List(
        "-,--,?,null,missing,unknown,not known,dk,na,n/a,n.a,nap,iap,k.a,nsp,ns,n.v.t,skipped,skip,declined,refus,"
            + "does not apply,doesn't apply"
    );

    private static readonly string[] Undecided = List("not sure,unsure,no opinion,undecided,uncertain");

    public static bool Includes(DistinctValue value)
    {
        string text = TextOf(value);
        return Words.Contains(text)
            || Array.Exists(text.Split(['/', ','], StringSplitOptions.TrimEntries), part =>
                (part.Length > 1 && Words.Contains(part))
                || Array.Exists(Openings, opening =>
                    Opens(part.StartsWith("i ", StringComparison.Ordinal) ? part[2..] : part, opening)
                )
            );
    }

    /// <summary>Such a label is a midpoint in the middle of a scale, and no answer at its end.</summary>
    public static bool IsUndecided(DistinctValue value) => Undecided.Contains(TextOf(value));

    private static bool Opens(string text, string opening) =>
        text.StartsWith(opening, StringComparison.Ordinal)
        && (text.Length == opening.Length || !char.IsLetter(text[opening.Length]));

    private static string TextOf(DistinctValue value) =>
        AnswerScales.WithoutCode(CodedLabel.Of(value.Key)?.Text ?? value.Key).Trim('(', ')', '[', ']', '.', '"', ' ');

    private static string[] List(string words) => Array.ConvertAll(words.Split(','), Labels.Fold);
}
