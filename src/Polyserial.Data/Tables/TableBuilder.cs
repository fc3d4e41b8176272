using Polyserial.Data.Tables.Headers;

namespace Polyserial.Data.Tables;

/// <summary>Checks each data row against the layout, and hands its cells to the columns that are kept.</summary>
internal sealed class TableBuilder(
    TableLayout layout,
    char? delimiter,
    ColumnBuilder[] columns,
    RowPlaces places,
    List<Warning> warnings
)
{
    private readonly SummaryRows _summaries = new();
    private readonly int _mostRows = Limits.KeptCells / Math.Max(1, columns.Length);
    private int _rowCount;
    private int _emptyRows;

    public void Add(Row row)
    {
        int first = row.FirstFilled();
        if (_rowCount + _emptyRows >= _mostRows)
        {
            throw TooLarge();
        }

        // Bare delimiters are a row of missing values among the data, and nothing below it.
        if (first < 0)
        {
            _emptyRows++;
            return;
        }

        if (delimiter is not null && (row.Count < layout.LeastCells || row.FirstFilled(layout.Names.Length) >= 0))
        {
            throw Ragged(row);
        }

        for (; _emptyRows > 0; _emptyRows--, _rowCount++)
        {
            foreach (ColumnBuilder column in columns)
            {
                column.Add(double.NaN);
            }
        }

        _summaries.Watch(row.Text(first), _rowCount);
        places.Add(_rowCount++, row.Line);
        foreach (ColumnBuilder column in columns)
        {
            column.Add(row);
        }
    }

    public int CountRows() => _summaries.CountDataRows(_rowCount, columns, places, warnings);

    public static InputException TooLarge() =>
        new($"The table has more than {Limits.KeptCells:N0} cells to keep. Name only the columns that you need.");

    private InputException Ragged(Row row)
    {
        string between = delimiter switch
        {
            ' ' => "spaces",
            '\t' => "tabs",
            _ => $"'{delimiter}'",
        };
        string fix =
            row.Count > layout.Names.Length
                ? "Name every column and put quotes around cells that hold the delimiter"
                : "Write NA for a missing value and delete notes below the data";
        return new InputException(
            $"Line {row.Line}, which starts with {Labels.Quote(row.Display(row.FirstFilled()))}, has "
                + $"{Labels.Count(row.Count, "cell")}, but the table has {Labels.Count(layout.Names.Length, "column")} "
                + $"separated by {between}. {fix}, or set {Setting.Delimiter} or {Setting.Skip}."
        );
    }
}
