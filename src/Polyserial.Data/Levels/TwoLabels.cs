namespace Polyserial.Data.Levels;

/// <summary>Orders a binary column: unticked, negated and "no" labels first, in the common survey languages.</summary>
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

    private static readonly string[] NegatingPrefixes = List(
        "un,in,im,ir,il,dis,non,nicht,des,dés,on,o,u,ne,nie,не,不,非,未,无,無,没,沒,비,미,ไม่"
    );

    private static readonly string[] YesWords = List(
        "yes,true,selected,checked,ticked,ja,wahr,oui,vrai,sí,si,sì,sim,tak,ano,áno,igen,da,да,так,evet,kyllä,jah,"
            + "taip,jā,ναι,כן,نعم,بله,हाँ,हां,はい,是,예,네,ya,có,ใช่"
    );

    /// <summary>One of these alone proves nothing: "poor" may stand beside "terrible".</summary>
    private static readonly string[] LowWords = List(
        "low,lo,lower,fail,failed,negative,wrong,incorrect,bad,poor,small,short,less,below,under,before,pre,control,"
            + "placebo,young,younger,mild"
    );

    private static readonly string[] HighWords = List(
        "high,hi,higher,pass,passed,positive,right,correct,good,rich,large,big,long,tall,more,above,over,after,post,"
            + "treatment,treated,intervention,case,old,older,severe,always,often"
    );

    /// <summary>The two come in listing order, which stands where nothing else decides.</summary>
    public static NaturalOrder Order(DistinctValue first, DistinctValue second)
    {
        int one = Rank(first, second);
        int other = Rank(second, first);
        bool isCertain = one * other < 0 || Math.Max(Math.Abs(one), Math.Abs(other)) > 1;
        return new NaturalOrder(
            one <= other ? [first, second] : [second, first],
            one == other ? OrderBasis.Alphabet
                : isCertain ? OrderBasis.Meaning
                : OrderBasis.Guess
        );
    }

    public static bool IsUnticked(DistinctValue value) => UntickedLabels.Contains(string.Join(' ', WordsOf(value.Key)));

    private static int Rank(DistinctValue value, DistinctValue other)
    {
        string[] words = WordsOf(value.Key);
        string label = string.Join(' ', words);
        bool isInitial = (label, other.Key) is ("n", "y" or "j" or "o") or ("f", "t");
        return IsUnticked(value) ? Unticked
            : value.Number <= 0 ? Zero
            : words.Length == 0 ? 0
            : isInitial || NoWords.Contains(words[0]) || words.Any(word => Negates(word, WordsOf(other.Key))) ? No
            : YesWords.Contains(label) || words[0] == "yes" ? Yes
            : LowWords.Contains(words[0]) ? -1
            : HighWords.Contains(words[0]) ? 1
            : 0;
    }

    private static bool Negates(string word, string[] others) =>
        NotWords.Contains(word)
        || word.EndsWith("n't", StringComparison.Ordinal)
        || Array.Exists(others, other =>
            (other.Length > 2 || !char.IsAscii(other[0]))
            && word.EndsWith(other, StringComparison.Ordinal)
            && NegatingPrefixes.Contains(word[..^other.Length])
        );

    private static string[] WordsOf(string key) =>
        key.Split([' ', '-', '_', ',', '.', ';', ':', '!', '(', ')', '/'], StringSplitOptions.RemoveEmptyEntries);

    private static string[] List(string words) => Array.ConvertAll(words.Split(','), Labels.Fold);
}
