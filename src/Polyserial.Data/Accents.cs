namespace Polyserial.Data;

/// <summary>Joins European letters with their accents: string.Normalize does nothing without ICU.</summary>
internal static class Accents
{
    /// <summary>The single character for a lower-case letter and a combining mark, if there is one.</summary>
    public static char? Compose(char letter, char mark)
    {
        string pairs = PairsFor(mark);
        for (int i = 0; i < pairs.Length; i += 2)
        {
            if (pairs[i] == letter)
            {
                return pairs[i + 1];
            }
        }

        return null;
    }

    /// <summary>A lower-case letter without its accent.</summary>
    public static char Strip(char letter)
    {
        for (char mark = '\u0300'; mark <= '\u0328' && !char.IsAscii(letter); mark++)
        {
            if (PairsFor(mark).IndexOf(letter) is int at && at % 2 == 1)
            {
                return PairsFor(mark)[at - 1];
            }
        }

        return letter;
    }

    private static string PairsFor(char mark) =>
        mark switch
        {
            '\u0300' => "aàeèiìoòuùеѐиѝ",
            '\u0301' => "aáeéiíoóuúyýcćlĺnńrŕsśzźαάεέηήιίοόυύωώгѓкќ",
            '\u0302' => "aâeêiîoôuûcĉgĝhĥjĵsŝwŵyŷ",
            '\u0303' => "aãnñoõiĩuũ",
            '\u0304' => "aāeēiīoōuū",
            '\u0306' => "aăeĕgğiĭoŏuŭийуў",
            '\u0307' => "cċeėgġzż",
            '\u0308' => "aäeëiïoöuüyÿιϊυϋеёії",
            '\u030a' => "aåuů",
            '\u030b' => "oőuű",
            '\u030c' => "cčdďeělľnňrřsštťzž",
            '\u0326' => "sștț",
            '\u0327' => "cçgģkķlļnņrŗsştţ",
            '\u0328' => "aąeęiįuų",
            _ => "",
        };
}
