namespace Polyserial.Data.Levels;

/// <summary>
/// Orders a binary column: unticked, negated and "no" labels first, in the common survey languages. A word in one
/// language is another in the next, so the order is certain only where the two labels are opposites.
/// </summary>
internal static class TwoLabels
{
    private const int Unticked = -4;
    private const int Zero = -3;
    private const int No = -2;
    private const int Yes = 2;

    /// <summary>
    /// What platforms write for an empty checkbox. It is below even an option such as "None of these".
    /// </summary>
    private static readonly string[] UntickedLabels = List(
        "not selected,unselected,not checked,unchecked,not ticked,unticked,not chosen,not marked,unmarked,not quoted,"
            + "not mentioned,off,false,nicht gewählt,nicht ausgewählt,nicht angekreuzt,nicht genannt,falsch,"
            + "non sélectionné,non sélectionnée,non coché,non cochée,pas sélectionné,faux,no seleccionado,"
            + "no seleccionada,no marcado,falso,não selecionado,não selecionada,não marcado,non selezionato,"
            + "non selezionata,niet geselecteerd,niet gekozen,niet aangevinkt,onwaar,ikke valgt,inte vald,ej vald,"
            + "ei valittu,nie wybrano,nie zaznaczono,niewybrane,nevybráno,nezvoleno,nincs kiválasztva,neselectat,"
            + "не выбрано,не выбран,не отмечено,ложь,не вибрано,seçilmedi,seçilmemiş,未选,未选中,未选择,未選,未選擇,未選択,"
            + "選択されていません,선택 안 함,선택되지 않음,غير محدد,tidak dipilih"
    );

    /// <summary>These negate a label that starts with them.</summary>
    private static readonly string[] NoWords = List(
        "no,non,none,nothing,nobody,absent,nein,nie,niemals,ohne,aucun,aucune,sans,nunca,ninguno,ninguna,sin,não,nao,"
            + "nenhum,nenhuma,sem,mai,nessuno,nessuna,senza,nee,neen,nooit,zonder,nej,nei,ej,ingen,aldrig,aldri,ei,ne,"
            + "nē,nem,nincs,nu,нет,ні,никогда,без,hayır,hayir,yok,όχι,οχι,δεν,לא,لا,كلا,خیر,نه,नहीं,না,いいえ,なし,否,"
            + "不,不是,没有,沒有,无,無,아니요,아니오,없음,tidak,bukan,không,ไม่,ไม่ใช่,hapana"
    );

    /// <summary>These negate a label wherever they stand in it.</summary>
    private static readonly string[] NotWords = List(
        "not,never,cannot,without,nicht,kein,keine,keinen,pas,jamais,niet,geen,ikke,inte,не,değil"
    );

    private static readonly string[] SurePrefixes = List("un,non,nicht,не,不,非,未,无,無,没,沒,비,미,ไม่");

    /// <summary>"Inactive" negates "active", but "inside" does not negate "side".</summary>
    private static readonly string[] Prefixes = [.. SurePrefixes, .. List("in,im,ir,il,dis,des,dés,on,o,u,ne,nie")];

    private static readonly string[] YesWords = List(
        "yes,true,present,selected,checked,ticked,ja,wahr,oui,vrai,sí,si,sì,sim,tak,ano,áno,igen,da,да,так,"
            + "evet,kyllä,jah,taip,jā,ναι,כן,نعم,بله,हाँ,हां,はい,是,예,네,ya,có,ใช่"
    );

    /// <summary>The low words and the high words of each contrast.</summary>
    private static readonly string[][][] Contrasts = Array.ConvertAll(
        List(
            "low lo lower/high hi higher,fail failed/pass passed,negative/positive,wrong incorrect/right correct,"
                + "bad poor/good rich,small/large big,short/long tall,less below under/more above over,"
                + "before pre/after post,control placebo/treatment treated intervention case,young younger/old older,"
                + "mild/severe,never/always often"
        ),
        contrast => Array.ConvertAll(contrast.Split('/'), side => side.Split(' '))
    );

    /// <summary>Null unless there are two. Their listing order stands where nothing else decides.</summary>
    public static NaturalOrder? Order(DistinctValue[] values)
    {
        if (values is not [var first, var second])
        {
            return null;
        }

        int lead = Rank(second, first) - Rank(first, second);
        DistinctValue[] levels = lead >= 0 ? [first, second] : [second, first];
        return new(
            levels,
            lead == 0 ? OrderBasis.Alphabet
                : AreOpposites(levels[0], levels[1]) ? OrderBasis.Labels
                : OrderBasis.Guess
        );
    }

    public static bool IsUnticked(DistinctValue value) => UntickedLabels.Contains(string.Join(' ', WordsOf(value.Key)));

    /// <summary>Whether a folded label starts with a word such as "never" or "none".</summary>
    public static bool IsNo(string key) => WordsOf(key) is [var first, ..] && (NoWords.Contains(first) || IsNot(first));

    /// <summary>Whether a folded label has a word such as "not" anywhere.</summary>
    public static bool IsNegated(string key) => WordsOf(key).Any(IsNot);

    private static int Rank(DistinctValue value, DistinctValue other)
    {
        string[] words = WordsOf(value.Key);
        string[] others = WordsOf(other.Key);
        return IsUnticked(value) ? Unticked
            : value.Number <= 0 ? Zero
            : words.Length == 0 ? 0
            : AreInitials(value, other) || NoWords.Contains(words[0]) ? No
            : words.Any(word => IsNot(word) || IsPrefixed(word, others, Prefixes)) ? No
            : YesWords.Contains(string.Join(' ', words)) || words[0] == "yes" ? Yes
            : Contrasts.Any(contrast => contrast[0].Contains(words[0])) ? -1
            : Contrasts.Any(contrast => contrast[1].Contains(words[0])) ? 1
            : 0;
    }

    private static bool AreOpposites(DistinctValue low, DistinctValue high)
    {
        string[] lows = WordsOf(low.Key);
        string[] highs = WordsOf(high.Key);
        string[] denied = [.. lows.Where((word, i) => !IsNot(word) && !(i == 0 && NoWords.Contains(word)))];
        bool isDenial = denied.Length > 0 && denied.Length < lows.Length && denied.All(highs.Contains);
        bool isContrast =
            (lows, highs) is ([var lowWord, ..], [var highWord, ..])
            && (
                (NoWords.Contains(lowWord) && YesWords.Contains(highWord))
                || Contrasts.Any(contrast => contrast[0].Contains(lowWord) && contrast[1].Contains(highWord))
            );
        return IsUnticked(low)
            || low.Number == 0
            || AreInitials(low, high)
            || isDenial
            || isContrast
            || lows.Any(word => IsPrefixed(word, highs, SurePrefixes));
    }

    private static bool AreInitials(DistinctValue low, DistinctValue high) =>
        (low.Key, high.Key) is ("n", "y" or "j" or "o") or ("f", "t");

    private static bool IsNot(string word) => NotWords.Contains(word) || word.EndsWith("n't", StringComparison.Ordinal);

    private static bool IsPrefixed(string word, string[] stems, string[] prefixes) =>
        Array.Exists(stems, stem =>
            (stem.Length > 2 || !char.IsAscii(stem[0]))
            && word.EndsWith(stem, StringComparison.Ordinal)
            && prefixes.Contains(word[..^stem.Length])
        );

    private static string[] WordsOf(string key) =>
        key.Split([' ', '-', '_', ',', '.', ';', ':', '!', '(', ')', '/'], StringSplitOptions.RemoveEmptyEntries);

    private static string[] List(string words) => Array.ConvertAll(words.Split(','), Labels.Fold);
}
