namespace Polyserial.Data.Tables;

/// <summary>The usual spellings of a missing value, and the codes that the user gave for a column.</summary>
internal sealed class MissingValues(MissingCode[] codes)
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Usual = new HashSet<string>(
        [
            "",
            "NA",
            "NaN",
            "-NaN",
            "N/A",
            ".",
            "*",
            "#N/A",
            "#NULL!",
            "#DIV/0!",
            "#VALUE!",
            "#NUM!",
            "#REF!",
            "<NA>",
            @"\N",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Stata and SAS also write .a to .z.</summary>
    public static bool IsUsual(ReadOnlySpan<char> text) =>
        Usual.Contains(text) || (text is ['.', var letter] && (char.IsAsciiLetter(letter) || letter == '_'));

    public bool Contains(ReadOnlySpan<char> text) => IsDeclared(text) || IsUsual(text);

    public bool IsDeclared(ReadOnlySpan<char> text)
    {
        bool isMissing = false;
        string key = codes.Length > 0 ? Labels.Fold(text.ToString()) : "";
        foreach (MissingCode code in codes)
        {
            if (code.Matches(key))
            {
                isMissing = code.WasFound = true;
            }
        }

        return isMissing;
    }

    /// <summary>Turns the numbers that are codes into NaN. They match by value, so -99 also matches -99.0.</summary>
    public void RemoveFrom(double[] cells)
    {
        foreach (MissingCode code in codes.Where(code => !double.IsNaN(code.Number)))
        {
            for (int row = 0; row < cells.Length; row++)
            {
                if (cells[row] == code.Number)
                {
                    cells[row] = double.NaN;
                    code.WasFound = true;
                }
            }
        }
    }
}
