namespace Polyserial.Data.Tables.Formats;

internal enum FileFormat
{
    Text,
    Gzip,
    Excel,
    Parquet,
}

/// <summary>Recognises formats by their first bytes, and says how to export those that are not read.</summary>
internal static class Signatures
{
    public static FileFormat Detect(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x1f, 0x8b, ..] => FileFormat.Gzip,
            [0x50, 0x4b, 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..] => FileFormat.Excel,
            [0x50, 0x41, 0x52, 0x31, < 0x20 and not (9 or 10 or 13), ..] => FileFormat.Parquet,
            _ => Advice(head) is { } advice ? throw new InputException("The input is " + advice) : FileFormat.Text,
        };

    private static string? Advice(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("$FL2"u8) || head.StartsWith("$FL3"u8))
        {
            return "an SPSS file. Export it with File > Export > CSV Data, or in R: "
                + "write.csv(haven::read_sav(\"data.sav\"), \"data.csv\").";
        }

        if (head.StartsWith("<stata_dta>"u8) || head is [>= 104 and <= 115, 1 or 2, 1, 0, ..])
        {
            return "a Stata file. Export it in Stata: export delimited using data.csv, nolabel";
        }

        if (head is [(byte)'R', (byte)'D', (byte)'X' or (byte)'A' or (byte)'B', (byte)'2' or (byte)'3', 10, ..])
        {
            return "an R workspace. Export it in R: load(\"data.RData\"); write.csv(data, \"data.csv\").";
        }

        if (head.StartsWith("X\n\0\0\0"u8))
        {
            return "an R data file. Export it in R: write.csv(readRDS(\"data.rds\"), \"data.csv\").";
        }

        if (
            head.StartsWith("HEADER RECORD*******"u8)
            || (head.Length > 16 && head[12..] is [0xc2, 0xea, 0x81, 0x60, ..])
        )
        {
            return "a SAS file. Export it with PROC EXPORT and DBMS=CSV.";
        }

        if (
            head
            is [0xfd, 0x37, 0x7a, 0x58, 0x5a, ..]
                or [0x28, 0xb5, 0x2f, 0xfd, ..]
                or [0x37, 0x7a, 0xbc, 0xaf, ..]
                or [0x42, 0x5a, 0x68, _, 0x31, 0x41, 0x59, ..]
        )
        {
            return "packed with xz, zstd, 7-Zip or bzip2. Unpack it first or, if R saved it, export it with write.csv.";
        }

        ReadOnlySpan<byte> text = head.TrimStart("\ufeff \t\r\n"u8);
        return head.StartsWith("ARROW1"u8) ? "an Arrow or Feather file. Save it as Parquet or CSV."
            : head is [0x50, 0x41, 0x52, 0x45, < 0x20 and not (9 or 10 or 13), ..]
                ? "an encrypted Parquet file. Save it without encryption."
            : head.StartsWith("%PDF-"u8) ? "a PDF. Export the data as CSV or xlsx."
            : text.StartsWith("<?xml"u8) || text.StartsWith("<!"u8) || text.StartsWith("<html"u8)
                ? "HTML or XML. Open it in a spreadsheet and save it as CSV or xlsx."
            : text.StartsWith("{\""u8) || text.StartsWith("[{"u8) ? "JSON. Convert it to CSV."
            : null;
    }
}
