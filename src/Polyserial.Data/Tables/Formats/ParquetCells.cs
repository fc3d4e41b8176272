using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Polyserial.Data.Tables.Formats;

/// <summary>Hands one column of one row group to a builder, whatever its type.</summary>
internal sealed class ParquetCells(ParquetRowGroupReader group, DataField field, ColumnBuilder column)
{
    private const long LargestExactInteger = 1L << 53;

    public void Read()
    {
        bool known =
            Try<double>(AddNumber)
            || Try<float>(AddSingle)
            || Try<decimal>(value => AddNumber((double)value))
            || Try<long>(AddInteger)
            || Try<int>(value => AddNumber(value))
            || Try<short>(value => AddNumber(value))
            || Try<sbyte>(value => AddNumber(value))
            || Try<byte>(value => AddNumber(value))
            || Try<ushort>(value => AddNumber(value))
            || Try<uint>(value => AddNumber(value))
            || Try<ulong>(value => column.Add(value.ToString(CultureInfo.InvariantCulture)))
            || Try<bool>(value => column.Add(value ? "TRUE" : "FALSE"))
            || Try<DateTime>(value => column.Add(value.ToString("O", CultureInfo.InvariantCulture)))
            || Try<Guid>(value => column.Add(value.ToString()))
            || TryStrings();
        for (long row = 0; !known && row < group.RowCount; row++)
        {
            column.Add($"a value of type {field.ClrType.Name}");
        }
    }

    private bool Try<T>(Action<T> add)
        where T : struct
    {
        if (field.ClrType != typeof(T))
        {
            return false;
        }

        if (!field.IsNullable)
        {
            var required = new T[group.RowCount];
            group.ReadAsync(field, required.AsMemory()).AsTask().GetAwaiter().GetResult();
            Array.ForEach(required, add);
            return true;
        }

        var values = new T?[group.RowCount];
        group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        foreach (T? value in values)
        {
            if (value is { } present)
            {
                add(present);
            }
            else
            {
                column.Add(double.NaN);
            }
        }

        return true;
    }

    private bool TryStrings()
    {
        if (field.ClrType != typeof(string) && field.ClrType != typeof(ReadOnlyMemory<char>))
        {
            return false;
        }

        string?[] values = new string?[group.RowCount];
        group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        Array.ForEach(values, value => column.Add(Labels.Trim(value)));
        return true;
    }

    // A NaN's payload must not pass for a label.
    private void AddNumber(double value) => column.Add(double.IsNaN(value) ? double.NaN : value);

    private void AddInteger(long value)
    {
        if (value is > -LargestExactInteger and < LargestExactInteger)
        {
            column.Add(value);
        }
        else
        {
            column.Add(value.ToString(CultureInfo.InvariantCulture));
        }
    }

    // By way of its shortest decimal form, so that 99.9 is the 99.9 of --na and --levels.
    private void AddSingle(float value)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        AddNumber(double.Parse(digits[..length], CultureInfo.InvariantCulture));
    }
}
