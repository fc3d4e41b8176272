namespace Polyserial.Operations;

/// <summary>
/// A record of a result, for JSON or the C interface. A value is null, a number (NaN where it is not known), a text, a
/// flag, a <see cref="NumberGrid"/>, a record, or a list of one of these.
/// </summary>
internal sealed class Fields : List<(string Name, object? Value)>, IRecord
{
    public object? this[string name] => Find(field => field.Name == name).Value;

    public static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, Math.Max(count, 0))];

    public static double[] Ends(Interval? interval) => interval is { } ends ? [ends.Lower, ends.Upper] : Unknown(2);

    public void Add(string name, object? value) => Add((name, value));

    /// <summary>A number that is not known stays a number, so that a field has one type.</summary>
    public void Add(string name, double? number) => Add((name, number ?? double.NaN));

    public void Add(string name, long count) => Add((name, count));

    /// <summary>Lets a collection initialiser take in another record's fields.</summary>
    public void Add(Fields more) => AddRange(more);

    /// <summary>"a.b" is the field b of the record a, which is made if need be. A null record stays null.</summary>
    public void Place(string path, object? value)
    {
        if (!path.Contains('.') || path.Split('.', 2) is not [string outer, string inner])
        {
            Add(path, value);
            return;
        }

        if (!Exists(field => field.Name == outer))
        {
            Add(outer, new Fields());
        }

        (this[outer] as Fields)?.Place(inner, value);
    }
}

/// <summary>A matrix whose entries are read only as it is written out, because a covariance can be vast.</summary>
internal sealed record NumberGrid(int Rows, int Columns, Func<int, int, double?> Entry)
{
    public static NumberGrid? Of(double[,]? matrix) =>
        matrix is null ? null : new(matrix.GetLength(0), matrix.GetLength(1), (row, column) => matrix[row, column]);

    public static NumberGrid ByColumn(double[] entries, int columns)
    {
        int rows = entries.Length / columns;
        return new(rows, columns, (row, column) => entries[(column * rows) + row]);
    }

    public double[] ByColumn() =>
        [.. Enumerable.Range(0, Rows * Columns).Select(index => Entry(index % Rows, index / Rows) ?? double.NaN)];
}
