namespace Polyserial.Data.Tables;

/// <summary>A value that the user declared missing.</summary>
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
