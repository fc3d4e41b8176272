namespace Polyserial.Data.Tables;

/// <summary>Follows how one column spells its numbers, to settle at its end what 1.200 and 1,200 mean.</summary>
internal sealed class DecimalMarks(char? declared)
{
    private readonly Example?[] _first = new Example?[(int)NumberShape.CommaOrThousands + 1];
    private readonly List<int> _pointRows = [];
    private readonly List<int> _commaRows = [];

    /// <summary>A reading that only other columns support, as the rest of a sentence about this one.</summary>
    public Phrase? Assumption { get; private set; }

    private char? Mark =>
        declared
        ?? (
            Saw(NumberShape.Point) ? '.'
            : Saw(NumberShape.Comma) ? ','
            : null
        );

    /// <summary>Notes a number, or returns false if it contradicts the declared mark.</summary>
    public bool Accept(NumberShape shape, int row, ReadOnlySpan<char> text)
    {
        _first[(int)shape] ??= new Example(row, text.ToString());
        if (shape == NumberShape.PointOrThousands && Mark != '.')
        {
            _pointRows.Add(row);
        }
        else if (shape == NumberShape.CommaOrThousands && Mark != ',')
        {
            _commaRows.Add(row);
        }

        return !(shape == NumberShape.Point && declared == ',') && !(shape == NumberShape.Comma && declared == '.');
    }

    /// <summary>Corrects the numbers whose mark groups thousands, or says why that cannot be decided.</summary>
    public Phrase? Settle(double[] values, DecimalEvidence file, bool mayGroupByPoints, RowPlaces places)
    {
        string Show(NumberShape shape) =>
            $"{Labels.Quote(_first[(int)shape]!.Text)} in {places.Describe(_first[(int)shape]!.Row)}";
        if (declared is null && Saw(NumberShape.Point) && Saw(NumberShape.Comma))
        {
            return $"mixes decimal marks: {Show(NumberShape.Point)} and {Show(NumberShape.Comma)}. Use one of them.";
        }

        // A point is decimal between commas, and also where every cell has one and nothing suggests otherwise.
        bool pointsAreDecimal =
            _commaRows.Count == 0
            && !mayGroupByPoints
            && (file.Delimiter == ',' || (file.Mark is null && file.Delimiter != ';' && !Saw(NumberShape.Whole)));
        char? mark = Mark
            ?? (
                pointsAreDecimal ? '.'
                : mayGroupByPoints && file.Mark == '.' && _pointRows.Count > 0 ? null
                : file.Mark
            );
        if (mark is null && _pointRows.Count + _commaRows.Count > 0)
        {
            return $"holds {Show(_commaRows.Count > 0 ? NumberShape.CommaOrThousands : NumberShape.PointOrThousands)}, "
                + $"whose mark may separate decimals or thousands. Add {Remedy.Use(Setting.DecimalMark, "point")} or "
                + $"{Remedy.Use(Setting.DecimalMark, "comma")} to settle it.";
        }

        List<int> grouped = mark == '.' ? _commaRows : _pointRows;
        if (Mark is null && grouped.Count > 0)
        {
            Assumption =
                $"holds {Show(mark == '.' ? NumberShape.CommaOrThousands : NumberShape.PointOrThousands)}, "
                + $"which is read as thousands, going by the other columns. {Setting.DecimalMark} settles it.";
        }

        foreach (int row in grouped)
        {
            if (row < values.Length)
            {
                values[row] = Math.Round(values[row] * 1000);
            }
        }

        return null;
    }

    private bool Saw(NumberShape shape) => _first[(int)shape] is not null;

    private sealed record Example(int Row, string Text);
}

/// <summary>What a file as a whole says about its decimal mark, for columns that say nothing themselves.</summary>
internal sealed record DecimalEvidence(char? Delimiter, bool HasPoints, bool HasCommas)
{
    /// <summary>Whether some of the commas cannot be lists of choices.</summary>
    public bool HasSureCommas { get; private init; }

    public char? Mark =>
        HasPoints == HasCommas ? null
        : HasPoints ? '.'
        : ',';

    public static DecimalEvidence From(IEnumerable<string> cells, char? delimiter)
    {
        bool point = false;
        bool comma = false;
        var lists = new ChoiceLists();
        foreach (string cell in cells)
        {
            NumberShape shape = Amounts.Parse(cell, out _, out _);
            point |= shape == NumberShape.Point;
            comma |= shape == NumberShape.Comma;
            if (shape == NumberShape.Comma && !lists.IsRuledOut)
            {
                lists.Add(cell, isNumber: true, 0);
            }
        }

        return new DecimalEvidence(delimiter, point, comma) { HasSureCommas = lists.IsRuledOut };
    }
}
