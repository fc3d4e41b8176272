namespace Polyserial.Data.Tables;

/// <summary>What a file as a whole says about its decimal mark, for columns that say nothing themselves.</summary>
internal sealed record DecimalEvidence(char? Delimiter, bool HasPoints, bool HasCommas)
{
    /// <summary>Whether some of the commas cannot be lists of choices.</summary>
    public bool HasSureCommas { get; private init; }

    public char? Mark =>
        HasPoints == HasCommas ? null
        : HasPoints ? '.'
        : ',';

    public static DecimalEvidence From(IEnumerable<Row> rows, char? delimiter)
    {
        bool point = false,
            comma = false;
        var lists = new ChoiceLists();
        foreach (Row row in rows)
        {
            for (int column = 0; column < row.Count; column++)
            {
                NumberShape shape = Amounts.Parse(row.Text(column), out _, out _);
                point |= shape == NumberShape.Point;
                comma |= shape == NumberShape.Comma;
                if (shape == NumberShape.Comma && !lists.IsRuledOut)
                {
                    lists.Add(row.Text(column), isNumber: true, 0);
                }
            }
        }

        return new DecimalEvidence(delimiter, point, comma) { HasSureCommas = lists.IsRuledOut };
    }
}
