namespace Polyserial.Data.Tables;

/// <summary>Tells titles, the header and rows of units from data, by what the columns hold further down.</summary>
internal sealed class HeaderSearch
{
    private readonly List<PreviewRow> _rows;
    private readonly List<int> _numericColumns = [];
    private readonly List<int> _denseColumns = [];

    public HeaderSearch(List<PreviewRow> rows)
    {
        _rows = rows;
        List<PreviewRow> filled = rows.FindAll(row => row.Filled > 0);
        List<PreviewRow> body = filled[(filled.Count / 2)..];
        UsualCount = body.OrderBy(row => row.Count).ElementAt(body.Count / 2).Count;
        for (int column = 0; column < UsualCount; column++)
        {
            int Share(CellKind kind) => body.Count(row => row.Kind(column) == kind);
            if (Share(CellKind.Number) > Share(CellKind.Text))
            {
                _numericColumns.Add(column);
            }

            if (Share(CellKind.Empty) * 2 <= body.Count)
            {
                _denseColumns.Add(column);
            }
        }
    }

    /// <summary>How many cells a data row has.</summary>
    public int UsualCount { get; }

    /// <summary>The index of the row of column names, or -1.</summary>
    public int FindHeader(IReadOnlyList<string> expectedNames)
    {
        string[] expected = [.. expectedNames.Select(Labels.Fold)];
        int best = -1;
        long bestScore = -1;
        for (int i = 0; i < _rows.Count && !IsPlainData(_rows[i]); i++)
        {
            long score = Score(_rows[i], expected);
            if (score > bestScore)
            {
                (best, bestScore) = (i, score);
            }
        }

        return best;
    }

    public bool IsTitle(PreviewRow row) =>
        row.Filled == 0
        || (row.IsComment && (row.Count != UsualCount || HasWordAboveNumbers(row)))
        || (
            row is { Filled: 1, Words: 1 }
            && _denseColumns.Count > 1
            && (row.Count < UsualCount || HasWordAboveNumbers(row))
        );

    /// <summary>A row of units or question texts: words above numbers, and nothing that recurs as data.</summary>
    public bool IsSubheading(int index)
    {
        PreviewRow row = _rows[index];
        bool Recurs(int column) =>
            row.Kind(column) == CellKind.Text
            && !_numericColumns.Contains(column)
            && _rows.Skip(index + 1).Any(other => other.Display(column) == row.Display(column));
        bool IsMistypedNumber(int column) =>
            row.Display(column) is { Length: < 12 } text && text.Any(char.IsDigit) && text.Any(c => c is '.' or ',');
        return row.Numbers == 0
            && HasWordAboveNumbers(row)
            && !_numericColumns.Exists(IsMistypedNumber)
            && !Enumerable.Range(0, row.Count).Any(Recurs);
    }

    private long Score(PreviewRow row, string[] expected)
    {
        bool isHeading = HasWordAboveNumbers(row) || _numericColumns.TrueForAll(column => column >= row.Count);
        if (row.Words == 0 || row.Filled < Math.Min(2, _denseColumns.Count))
        {
            return -1;
        }

        HashSet<string> names = [.. Enumerable.Range(0, row.Count).Select(column => Labels.Fold(row.Display(column)))];
        bool isExpected = expected.Length > 0 && names.IsSupersetOf(expected);
        bool fits = row.Extent <= UsualCount;
        bool namesEveryColumn =
            fits && !row.IsComment && row.Numbers == 0 && _denseColumns.Skip(1).All(column => !row.IsEmpty(column));
        if (!isHeading && !isExpected)
        {
            return -1;
        }

        // In a table of words alone, any row could pass for the header, so the first that fits is taken.
        int words = namesEveryColumn || _numericColumns.Count == 0 ? 0 : row.Words;
        bool isWhole = namesEveryColumn || (_numericColumns.Count == 0 && row.Count == UsualCount - 1);
        return (isExpected ? 1L << 42 : 0) + (isWhole ? 1L << 41 : 0) + (fits ? 1L << 40 : 0) + words;
    }

    private bool HasWordAboveNumbers(PreviewRow row) =>
        _numericColumns.Exists(column => row.Kind(column) == CellKind.Text);

    private bool IsPlainData(PreviewRow row) =>
        row.Numbers > 0 && !HasWordAboveNumbers(row) && _denseColumns.TrueForAll(column => !row.IsEmpty(column));
}
