namespace Polyserial.Operations;

/// <summary>A table for the C interface, filled row by row, so that a batch need not hold its results.</summary>
internal sealed class ColumnTable<T>
{
    private readonly int _rows;
    private readonly List<Action<T>> _appends = [];
    private readonly List<(string Name, Func<object> Read)> _columns = [];

    public ColumnTable(FieldList<T> fields, int rows)
    {
        _rows = rows;
        foreach (FieldList<T>.Entry entry in fields)
        {
            if (entry.Names.Host?.Split('.')[^1] is not { } name)
            {
                continue;
            }

            if (entry.Number is { } number)
            {
                List<double> values = Column<double>(name);
                _appends.Add(row => values.Add(number(row) ?? double.NaN));
            }
            else if (entry.Count is { } count)
            {
                List<long> values = Column<long>(name);
                _appends.Add(row => values.Add(count(row)));
            }
            else if (entry.Ends is { } read)
            {
                List<double> lower = Column<double>(name + "_lower"),
                    upper = Column<double>(name + "_upper");
                _appends.Add(row =>
                {
                    Interval? ends = read(row);
                    lower.Add(ends?.Lower ?? double.NaN);
                    upper.Add(ends?.Upper ?? double.NaN);
                });
            }
            else
            {
                List<string?> values = Column<string?>(name);
                _appends.Add(row => values.Add(CsvRecords.TextOf(entry.Read(row))));
            }
        }
    }

    public Fields Fields => [.. _columns.Select(column => (column.Name, (object?)column.Read()))];

    public void Add(T row)
    {
        foreach (Action<T> append in _appends)
        {
            append(row);
        }
    }

    private List<TValue> Column<TValue>(string name)
    {
        List<TValue> values = new(_rows);
        _columns.Add((name, values.ToArray));
        return values;
    }
}
