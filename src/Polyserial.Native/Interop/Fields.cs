namespace Polyserial.Native.Interop;

/// <summary>A record of a result. <see cref="Reply"/> lists the types that a value may have.</summary>
internal sealed class Fields : List<(string Name, object? Value)>
{
    public void Add(string name, object? value) => Add((name, value));

    /// <summary>A number that is not known stays a number, so that a field has one type.</summary>
    public void Add(string name, double? number) => Add((name, number ?? double.NaN));

    public void Add(string name, long count) => Add((name, count));
}

/// <summary>A matrix of a result, stored column by column.</summary>
internal sealed record ColumnMajor(double[] Values, int Columns)
{
    public static ColumnMajor Of(int rows, int columns, Func<int, int, double?> entry)
    {
        double[] values = new double[checked(rows * columns)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = entry(i % rows, i / rows) ?? double.NaN;
        }

        return new(values, columns);
    }

    public static ColumnMajor? Of(double[,]? matrix) =>
        matrix is null ? null : Of(matrix.GetLength(0), matrix.GetLength(1), (row, column) => matrix[row, column]);
}
