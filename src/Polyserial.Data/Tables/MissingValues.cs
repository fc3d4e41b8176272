namespace Polyserial.Data.Tables;

/// <summary>The usual spellings of a missing value, and the codes that the user gave for a column.</summary>
/// <param name="codes">What is missing.</param>
/// <param name="kept">What is not, although it would be taken for missing.</param>
internal sealed class MissingValues(MissingCode[] codes, params MissingCode[] kept)
{
    /// <summary>Keeps every value as it is, though not the usual spellings of a blank.</summary>
    public const string All = "all";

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

    public bool KeepsAll => Array.Exists(kept, code => code.Text == All);

    /// <summary>Stata and SAS also write .a to .z.</summary>
    public static bool IsUsual(ReadOnlySpan<char> text) =>
        Usual.Contains(text) || (text is ['.', var letter] && (char.IsAsciiLetter(letter) || letter == '_'));

    public bool Contains(ReadOnlySpan<char> text) =>
        IsDeclared(text)
        || (IsUsual(text) && (text.IsEmpty || kept.Length == 0 || !Names(text.ToString(), double.NaN)));

    /// <summary>Whether the user keeps a value, which has this label or this number.</summary>
    public bool Keeps(string label, double number) => Names(label, number) || KeepsAll;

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

    /// <summary>Whether the user keeps this very value, and so has looked at it.</summary>
    public bool Names(string label, double number)
    {
        MissingCode[] naming = Array.FindAll(kept, code => code.Number == number || code.Matches(Labels.Fold(label)));
        Array.ForEach(naming, code => code.WasFound = true);
        return naming.Length > 0;
    }

    /// <summary>Turns the numbers that are codes into NaN. They match by value, so -99 also matches -99.0.</summary>
    public void RemoveFrom(double[] cells)
    {
        foreach (MissingCode code in codes.Where(code => !double.IsNaN(code.Number)))
        {
            for (int row = 0; row < cells.Length; row++)
            {
                // A column of floats holds only the float nearest to a code such as -99.9.
                if (cells[row] == code.Number || (cells[row] == (float)code.Number && !double.IsInteger(code.Number)))
                {
                    cells[row] = double.NaN;
                    code.WasFound = true;
                }
            }
        }
    }
}

/// <summary>A value that the user declared missing, or wants kept.</summary>
/// <param name="text">As it was typed.</param>
/// <param name="column">The index of the only column in which it counts, or null for all.</param>
internal sealed class MissingCode(string text, int? column = null)
{
    private readonly string _key = Labels.Fold(text);

    public string Text => text;

    public int? Column => column;

    /// <summary>NaN for a word.</summary>
    public double Number { get; } =
        Amounts.Parse(text, out double number, out _) is NumberShape.NotANumber or NumberShape.CommaOrThousands
            ? double.NaN
            : number;

    public bool WasFound { get; set; }

    /// <summary>Whether a folded label is this code, starts with it, or is a number followed by it.</summary>
    public bool Matches(string key)
    {
        CodedLabel? coded = CodedLabel.Of(key);
        return key == _key
            || (
                double.IsNaN(Number) ? Starts(key) || (coded is not null && Starts(coded.Text)) : coded?.Code == Number
            );
    }

    // Whole words only, so that N does not take No, nor a dash every negative code.
    private bool Starts(string key) =>
        _key.Length > 0
        && key.StartsWith(_key, StringComparison.Ordinal)
        && (key.Length == _key.Length || (_key.Any(char.IsLetter) && !char.IsLetterOrDigit(key[_key.Length])));
}
