namespace Polyserial.Data.Tables.Headers;

/// <summary>Tells titles, the header and rows of units from data, by what the columns hold further down.</summary>
internal sealed class HeaderSearch
{
    private const int LeastEvidence = 10;
    private const int LongestChanceCount = 5;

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
                best = i;
                bestScore = score;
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

    /// <summary>A row of units or question texts: words where the column has others, and none that recurs.</summary>
    public bool IsSubheading(int index)
    {
        PreviewRow row = _rows[index];
        int[] words = [.. Enumerable.Range(0, row.Count).Where(column => row.Kind(column) == CellKind.Text)];
        bool IsAmongFewLabels(int column) =>
            _rows.Count >= LeastEvidence
            && _rows.Where(other => !other.IsEmpty(column)).Select(other => other.Display(column)).ToArray()
                is var cells
            && cells.Distinct().Count() <= cells.Length / 3;
        bool isOddOneOut = row.Numbers == 0 && row.Words == row.Filled && words.Any(IsAmongFewLabels);
        return IsImportRow(row)
            || IsImportRow(_rows[index + 1])
            || (
                (isOddOneOut || (HasWordAboveNumbers(row) && CannotBeData(row)))
                && !words.Any(column => !_numericColumns.Contains(column) && Recurs(index, column))
            );
    }

    /// <summary>Whether a row has no number where the rows below have, not even a mistyped one.</summary>
    public bool CannotBeData(PreviewRow row)
    {
        bool IsMistypedNumber(int column) =>
            row.Display(column) is { Length: < 12 } text && text.Any(char.IsDigit) && text.Any(c => c is '.' or ',');
        return row.Numbers == 0
            && !_numericColumns.Exists(IsMistypedNumber)
            && (
                HasWordAboveNumbers(row) || (row.Words == row.Filled && _numericColumns.Intersect(_denseColumns).Any())
            );
    }

    /// <summary>Whether a cell comes again further down, other than in a repetition of the whole row.</summary>
    public bool Recurs(int index, int column)
    {
        PreviewRow row = _rows[index];
        bool IsSame(PreviewRow other, int at) => other.Display(at) == row.Display(at);
        return _rows
            .Skip(index + 1)
            .Any(other =>
                IsSame(other, column)
                && (_numericColumns.Count == 0 || !_numericColumns.TrueForAll(at => IsSame(other, at)))
            );
    }

    /// <summary>Whether what passed for a header is like the data: in all of its numbers, or in a word.</summary>
    public bool CouldBeData(int index)
    {
        PreviewRow row = _rows[index];
        bool IsInRange(int column)
        {
            double[] below = [.. _rows.Skip(index + 1).Select(other => other.Value(column)).Where(double.IsFinite)];
            return below.Length > 0 && Math.Abs(row.Value(column) - below.Average()) <= below.Max() - below.Min();
        }

        IEnumerable<int> Columns(CellKind kind) =>
            Enumerable.Range(0, row.Count).Where(column => row.Kind(column) == kind);
        return row.Numbers > 0
            ? Columns(CellKind.Number).All(IsInRange)
            : 2 * Columns(CellKind.Text).Count(column => Recurs(index, column)) > row.Words;
    }

    /// <summary>Whether a row of whole numbers has one, or a gap, where the rows below have nothing like it.</summary>
    public bool StandsOut(int index)
    {
        List<PreviewRow> below = _rows[(index + 1)..];
        bool Differs(int column) =>
            _rows[index].IsEmpty(column)
                ? below.TrueForAll(row => !row.IsEmpty(column))
                : 4 * below.Count(row => double.IsInteger(row.Value(column)))
                    < below.Count(row => !row.IsEmpty(column));
        return _rows.Count >= LeastEvidence && (Enumerable.Range(0, UsualCount).Any(Differs) || !CouldBeData(index));
    }

    /// <summary>The names that were asked for, or the 0, 1, 2 that pandas gives columns without names.</summary>
    public bool IsHeaderOfNumbers(PreviewRow row, IReadOnlyList<string> expectedNames)
    {
        int first = row.IsEmpty(0) ? 1 : 0;
        int[] columns = [.. Enumerable.Range(first, Math.Max(0, row.Count - first))];
        bool Counts(int from) =>
            columns.Length > 1
            && columns.All(column => row.Display(column) == NumberText.Format(column - first + from));
        bool NeverWhole(int column) => !_rows.Any(other => other != row && double.IsInteger(other.Value(column)));
        bool hasIndex = first == 1 && _rows.All(other => other == row || !other.IsEmpty(0));
        return _rows.Count > 1
            && (
                (expectedNames.Count > 0 && NamesOf(row).IsSupersetOf(expectedNames.Select(Labels.Fold)))
                || (
                    (Counts(0) || Counts(1))
                    && (hasIndex || columns.Length > LongestChanceCount || columns.Any(NeverWhole))
                )
                || (Counts(0) && StandsOut(_rows.IndexOf(row)))
            );
    }

    /// <summary>The third row of a Qualtrics export.</summary>
    private static bool IsImportRow(PreviewRow row) =>
        row.Display(0).StartsWith("{\"ImportId\"", StringComparison.Ordinal);

    private static HashSet<string> NamesOf(PreviewRow row) =>
        [.. Enumerable.Range(0, row.Count).Select(column => Labels.Fold(row.Display(column)))];

    private long Score(PreviewRow row, string[] expected)
    {
        bool isHeading = HasWordAboveNumbers(row) || _numericColumns.TrueForAll(column => column >= row.Count);
        if (row.Words == 0 || row.Filled < Math.Min(2, _denseColumns.Count))
        {
            return -1;
        }

        bool isExpected = expected.Length > 0 && NamesOf(row).IsSupersetOf(expected);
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
