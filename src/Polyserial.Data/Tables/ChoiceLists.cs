namespace Polyserial.Data.Tables;

/// <summary>
/// Tells a multi-select answer such as "1,2" from a decimal comma. Decimals soon give themselves away by a sign, a
/// zero or a repeated digit, as in -1,2 or 2,0 or 3,3; choices never do.
/// </summary>
internal sealed class ChoiceLists
{
    private const int LargestChoice = 99;

    private (int Row, string Text)? _example;
    private bool _hasLongList;
    private bool _hasMoreThanHalves;
    private bool _startsAtZero;

    public bool IsRuledOut { get; private set; }

    private static Remedy DecimalCommas => Remedy.Use(Setting.DecimalMark, "comma");

    private bool IsLikely => _hasMoreThanHalves && !_startsAtZero;

    /// <summary>Notes a cell that has a decimal mark, or that is not a number.</summary>
    public void Add(ReadOnlySpan<char> text, bool isNumber, int row)
    {
        var choices = new List<int>();
        foreach (Range part in text.Split(','))
        {
            if (
                (text[part] is ['0', ..] && (text[part].Length > 1 || choices.Count > 0))
                || !int.TryParse(text[part], out int choice)
                || choice > LargestChoice
                || text[part] is ['-', ..]
                || choices.Contains(choice)
            )
            {
                IsRuledOut |= isNumber;
                return;
            }

            choices.Add(choice);
        }

        _example ??= (row, text.ToString());
        _hasLongList |= choices.Count > 2;
        _startsAtZero |= choices[0] == 0;
        _hasMoreThanHalves |= choices[^1] != 5;
    }

    /// <summary>Null unless the lists are evident: by their length, or in a file that has no decimal commas.</summary>
    public Refusal? Judge(double[] cells, DecimalEvidence file, RowPlaces places) =>
        !IsRuledOut
        && _example is var (row, text)
        && (
            _hasLongList
            || file.HasPoints
            || (file is { Delimiter: ',', HasSureCommas: false } && IsLikely && cells.Any(double.IsInteger))
        )
            ? Refuse(
                $"{Labels.Quote(text)} in {places.Describe(row)}",
                _hasLongList ? "." : Phrase.From(" or, if the commas are decimal, add").WithFix(DecimalCommas)
            )
            : null;

    /// <summary>For a column that is read as decimals, a warning if it could as well hold lists.</summary>
    public Warning? Doubt(string column, RowPlaces places)
    {
        if (IsRuledOut || !IsLikely || _example is not var (row, text))
        {
            return null;
        }

        return InputWarnings.Shared(
            "possible_multi_select",
            $"Column {Labels.Quote(column)} holds values such as {Labels.Quote(text)} in {places.Describe(row)}, which "
                + $"are read as decimals but could be several choices",
            new(
                "values that could be several choices are read as decimals",
                column,
                Labels.Quote(text),
                "If they are choices, export a column for each. If they are decimals, add",
                DecimalCommas
            )
        );
    }

    public static Refusal Refuse(string example, Phrase ending) =>
        new(
            "several choices in a cell",
            $"holds several choices in a cell, such as {example}, and these have no order. "
                + $"Export a column for each choice"
                + ending
        );
}
