namespace Polyserial.Data.Tables;

/// <summary>Watches for rows such as "Total" below the data, which would pass for one more observation.</summary>
internal sealed class SummaryRows
{
    private const double Tolerance = 1e-3;
    private const int MostRows = 5;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words = new HashSet<string>(
        ["total", "totals", "grand total", "sum", "mean", "average", "summe", "gesamt", "totaal", "totale"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly string[] LaterWords = ["sd", "std", "median", "min", "max", "n", "count"];

    private int _first = -1;
    private bool _dataFollows;
    private string _word = "";

    public void Watch(ReadOnlySpan<char> firstCell, int row)
    {
        if (_first < 0 && firstCell is [> '9', _, _, ..] && Words.Contains(firstCell.TrimEnd(':')))
        {
            _first = row;
            _word = firstCell.ToString();
        }
        else if (_first >= 0 && !_dataFollows)
        {
            string word = Labels.Fold(firstCell.ToString()).TrimEnd(':');
            _dataFollows = !Words.Contains(word) && !LaterWords.Contains(word);
        }
    }

    /// <summary>How many rows are data. The word alone is no proof: a number beside it has to add up too.</summary>
    public int CountDataRows(int rowCount, ColumnBuilder[] columns, RowPlaces places, List<Warning> warnings)
    {
        if (_first < 2 || _first < rowCount - MostRows)
        {
            return rowCount;
        }

        string subject = $"{Labels.Quote(_word)} in {places.Describe(_first)}";
        if (!_dataFollows && columns.Any(Summarises))
        {
            warnings.Add("summary_row_left_out", $"The data ends above {subject}, which summarises it.");
            return _first;
        }

        warnings.Add("summary_row_kept", $"Read {subject} as data. If it is a summary, delete that row.");
        return rowCount;
    }

    private bool Summarises(ColumnBuilder column)
    {
        double[] cells = column.Cells(_first + 1);
        double[] above = [.. cells.Take(_first).Where(double.IsFinite)];
        double cell = cells[_first];
        bool isMean = Labels.Fold(_word).TrimEnd(':') is "mean" or "average";
        double expected = above.Sum() / (isMean ? above.Length : 1);
        return expected != 0 && Math.Abs(cell - expected) <= Tolerance * Math.Abs(expected);
    }
}
