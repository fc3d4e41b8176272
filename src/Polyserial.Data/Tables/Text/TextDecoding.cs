using System.Text;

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
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(known, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"{Setting.Encoding} takes a name such as utf-8, utf-16, cp1252 or shift_jis, not {Labels.Quote(name)}."
            );
        }
    }

    public static StreamReader Open(Stream stream, Encoding? declared) =>
        new(stream, declared ?? new UTF8Encoding(true, throwOnInvalidBytes: true), true, bufferSize: 1 << 16);

    /// <summary>Refuses a text whose start shows that it was decoded wrongly, or otherwise than was asked.</summary>
    public static void Check(ReadOnlySpan<char> start, Encoding used, Encoding? declared)
    {
        // "utf-16" names both byte orders.
        if (declared is not null && used.CodePage != declared.CodePage && used.GetType() != declared.GetType())
        {
            throw new InputException(
                $"The input marks itself as {used.WebName}, not {declared.WebName}. Leave out {Setting.Encoding}."
            );
        }

        start = start[..Math.Min(start.Length, 1000)].TrimEnd('\0');
        if (50 * start.CountAny('\0', '\u0001', '\u0002', '\u0003') > start.Length)
        {
            Phrase reason = "The input is binary. Export it as CSV or xlsx or, if it is text in UTF-16, add";
            throw new InputException(reason.WithFix(Remedy.Use(Setting.Encoding, "utf-16")));
        }
    }

    public static InputException Invalid(DecoderFallbackException failure, long line)
    {
        Phrase reason =
            $"The input is not valid text in its encoding: it has the byte {failure.BytesUnknown?[0]:X2} on or after "
            + $"line {line}. Save it as UTF-8, or name its encoding. For a Western European file from Windows, add";
        return new(reason.WithFix(Remedy.Use(Setting.Encoding, "cp1252")));
    }
}
