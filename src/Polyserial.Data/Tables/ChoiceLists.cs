namespace Polyserial.Data.Tables;

/// <summary>
/// Tells a multi-select answer such as "1,2" from a decimal comma. Decimals soon give themselves away by a sign, a
/// zero or a repeated digit, as in -1,2 or 2,0 or 3,3; choices never do, and are also ticked alone or first.
/// </summary>
internal sealed class ChoiceLists
{
    private const int LargestChoice = 99;
    private const int FewChoices = 12;

    private readonly HashSet<double> _leading = [];
    private readonly HashSet<double> _following = [];
    private (int Row, string Text)? _example;
    private bool _hasLongList;
    private bool _descends;
    private bool _startsAtZero;

    public bool IsRuledOut { get; private set; }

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
        _leading.Add(choices[0]);
        _following.UnionWith(choices.Skip(1).Select(choice => (double)choice));
        _hasLongList |= choices.Count > 2;
        _startsAtZero |= choices[0] == 0;
        _descends |= choices[0] > choices[^1];
    }

    /// <summary>Null unless the column holds such lists.</summary>
    public Refusal? Judge(double[] cells, DecimalEvidence file, RowPlaces places)
    {
        if (IsRuledOut || _example is not var (row, text))
        {
            return null;
        }

        _leading.UnionWith(cells.Where(double.IsInteger));
        bool recur = 2 * _following.Count(_leading.Contains) >= _following.Count;
        bool areHalves = _following.SetEquals([5]);

        // Semicolons and spaces go with decimal commas, so there the lists have to be more evident.
        bool fitsDialect = file.Delimiter is ';' or ' ' ? recur && !_descends : recur || _following.Max() <= FewChoices;
        bool areLists = _hasLongList || file.HasPoints || (fitsDialect && !areHalves && !_startsAtZero);
        return areLists
            ? new Refusal(
                "several choices in a cell",
                $"holds several choices in a cell, such as {Labels.Quote(text)} in {places.Describe(row)}, and these "
                    + "have no order. Export a column for each choice"
                    + (_hasLongList ? "." : " or, if the commas are decimal, add: --decimal comma")
            )
            : null;
    }
}
