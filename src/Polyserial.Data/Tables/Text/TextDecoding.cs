using System.Text;
using Polyserial.Data.Tables.Formats;

namespace Polyserial.Data.Tables.Text;

/// <summary>Turns bytes into text: as the file marks it, else as the user says, else as UTF-8.</summary>
internal static class TextDecoding
{
    public static Encoding Find(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string known = name.ToLowerInvariant() switch
        {
            "utf8" => "utf-8",
            "utf16" => "utf-16",
            string other => other,
        };
        try
        {
            return
                int.TryParse(known.StartsWith("cp", StringComparison.Ordinal) ? known[2..] : known, out int page)
                && page > 0
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(known);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"{Setting.Encoding} takes a name such as utf-8, utf-16, cp1252 or shift_jis, not {Labels.Quote(name)}."
            );
        }
    }

    /// <summary>
    /// Parses a small file in which only comments and names can be other than ASCII. A guess at its encoding does no
    /// harm, unless the text then makes no sense.
    /// </summary>
    public static T ParseAll<T>(string path, Func<string, T> parse)
    {
        var guesses = new List<Warning>();
        using FileStream file = File.OpenRead(path);
        using TextReader reader = Open(new PeekedStream(file), null, guesses);
        try
        {
            return parse(reader.ReadToEnd());
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"'{path}' is not valid text in its encoding. Save it as UTF-8.");
        }
        catch (Exception failure) when (guesses.Count > 0)
        {
            throw new InputException(
                $"'{path}' is not UTF-8. Save it as UTF-8. Read as Windows-1252, it fails: " + Phrase.Of(failure)
            );
        }
    }

    public static TextReader Open(PeekedStream stream, Encoding? declared, List<Warning> warnings)
    {
        Encoding? marked = Marked(stream.Head);
        if (
            marked is not null
            && declared is not null
            && marked.GetType() != declared.GetType()
            && marked.CodePage != declared.CodePage
        )
        {
            throw new InputException(
                $"The input marks itself as {marked.WebName}, not {declared.WebName}. Leave out {Setting.Encoding}."
            );
        }

        stream.SkipHead(marked?.Preamble.Length ?? 0);
        var encoding = (Encoding)(marked ?? declared ?? Unmarked(stream.Head)).Clone();
        encoding.DecoderFallback =
            declared is null && encoding is UTF8Encoding
                ? new WesternFallback(warnings)
                : DecoderFallback.ExceptionFallback;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
    }

    private static Encoding? Marked(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xef, 0xbb, 0xbf, ..] => Encoding.UTF8,
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xff, 0xfe, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding Unmarked(ReadOnlySpan<byte> head)
    {
        // Digits and delimiters in UTF-16 have a zero in every other byte.
        int even = 0,
            odd = 0,
            controls = 0;
        for (int i = 0; i < head.Length; i++)
        {
            even += head[i] == 0 && i % 2 == 0 ? 1 : 0;
            odd += head[i] == 0 && i % 2 == 1 ? 1 : 0;
            controls += head[i] is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        return odd > head.Length / 4 && even <= odd / 10 ? Encoding.Unicode
            : even > head.Length / 4 && odd <= even / 10 ? Encoding.BigEndianUnicode
            : controls <= head.Length / 50 ? Encoding.UTF8
            : throw new InputException("The input is binary, in a format that is not known. Export it as CSV or xlsx.");
    }
}
