namespace Polyserial.Data.Tables;

/// <summary>Sees that the numbers of one column are in one unit.</summary>
internal sealed class UnitWatch
{
    private (int Row, string Text) _first;
    private (int Row, string Text)? _other;
    private (int Row, string Text)? _fraction;

    /// <summary>That of the first number that has one.</summary>
    public string? Unit { get; private set; }

    public void Add(ReadOnlySpan<char> unit, int row, ReadOnlySpan<char> text)
    {
        if (Unit is null)
        {
            Unit = unit.ToString();
            _first = (row, text.ToString());
        }
        else if (!unit.SequenceEqual(Unit))
        {
            _other ??= (row, text.ToString());
        }
    }

    /// <summary>Notes a number without a unit. Beside percentages, 0.5 may mean 50%.</summary>
    public void AddBare(double value, int row)
    {
        if (_fraction is null && value is > 0 and < 1)
        {
            _fraction = (row, NumberText.Format(value));
        }
    }

    /// <summary>What is wrong, as the rest of a sentence about the column.</summary>
    public Phrase? Problem(RowPlaces places) =>
        (_other ?? (Amounts.IsPercent(Unit) ? _fraction : null)) is var (row, text)
            ? Phrase.From(
                $"mixes units: {Labels.Quote(_first.Text)} in {places.Describe(_first.Row)} and {Labels.Quote(text)} "
                    + $"in {places.Describe(row)}. Convert them to one."
            )
            : null;
}
