using System.Globalization;
using System.Numerics;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Polyserial.Native.Arrow;

/// <summary>Gathers the chunks of one Arrow column: as numbers, or as labels and each row's place in them.</summary>
internal sealed class ArrowColumn(Field schema)
{
    private readonly List<double> _values = [];
    private readonly List<long> _integers = [];
    private readonly Dictionary<string, int> _labels = [];
    private string[] _order = [];

    public string Name => schema.Name;

    private IArrowType ValueType => (schema.DataType as DictionaryType)?.ValueType ?? schema.DataType;

    private bool IsOrdered => schema.DataType is DictionaryType { Ordered: true };

    private bool IsDate => ValueType is DateType or TimestampType;

    /// <summary>What it holds instead of numbers or labels. A date can still name a group.</summary>
    private string? Unusable =>
        schema.Metadata?.GetValueOrDefault("ARROW:extension:name") is { } extension ? $"values of type {extension}"
        : IsDate || ValueType is DurationType or TimeType or IntervalType ? "dates or durations"
        : ValueType is NumberType or BooleanType or NullType or StringType or LargeStringType or StringViewType
            or Decimal32Type or Decimal64Type or Decimal128Type ? null
        : $"values of type {ValueType.Name}";

    /// <param name="chunk">The next values.</param>
    /// <param name="row">The rows of a table, any of which may be missing as a whole.</param>
    public void Add(IArrowArray chunk, IArrowArray? row)
    {
        if (Unusable is not null && !IsDate)
        {
            return;
        }

        switch (chunk)
        {
            case Int64Array wide:
                _integers.AddRange(wide.Values);
                break;
            case DictionaryArray coded:
                AddCoded(coded);
                break;
            default:
                _values.AddRange(NumbersOf(chunk) ?? CodesOf(chunk));
                break;
        }

        for (int i = 0; i < chunk.Length && chunk.NullCount + (row?.NullCount ?? 0) > 0; i++)
        {
            if (chunk.IsNull(i) || row?.IsNull(i) == true)
            {
                SetMissing(^(chunk.Length - i), chunk is Int64Array);
            }
        }
    }

    public object ToValue()
    {
        if (schema.DataType is Int64Type && Unusable is null)
        {
            return _integers.ToArray();
        }

        bool isFlag = schema.DataType is BooleanType;
        if (_labels.Count == 0 && !isFlag && Unusable is null)
        {
            return _values.ToArray();
        }

        string[] labels = isFlag ? ["False", "True"] : IsOrdered ? _order : [.. _labels.Keys];
        double[] places = [.. _labels.Keys.Select((label, i) => 1.0 + (IsOrdered ? labels.IndexOf(label) : i))];
        double Place(double code) => isFlag ? code + 1 : double.IsNaN(code) ? code : places[(int)code];
        return new Fields
        {
            { "values", _values.ConvertAll(Place).ToArray() },
            { "labels", labels },
            { "ordered", IsOrdered },

            // The order of any other dictionary is that in which its values happened to appear.
            { "text", !IsOrdered && !isFlag },
            { "unusable", Unusable },
        };
    }

    /// <summary>Null for text, and for whole numbers that may be too long for a double.</summary>
    private static double[]? NumbersOf(IArrowArray array) =>
        array switch
        {
            DoubleArray own => own.Values.ToArray(),
            FloatArray own => Widened(own),
            HalfFloatArray own => Widened(own),
            Int8Array own => Widened(own),
            Int16Array own => Widened(own),
            Int32Array own => Widened(own),
            Int64Array own when !own.Values.ContainsAnyExceptInRange(-1L << 53, 1L << 53) => Widened(own),
            UInt8Array own => Widened(own),
            UInt16Array own => Widened(own),
            UInt32Array own => Widened(own),
            UInt64Array own when !own.Values.ContainsAnyExceptInRange(0UL, 1UL << 53) => Widened(own),
            BooleanArray own => [.. own.Select(flag => flag == true ? 1.0 : 0)],
            NullArray => [.. Enumerable.Repeat(double.NaN, array.Length)],
            _ => null,
        };

    private static double[] Widened<T>(PrimitiveArray<T> array)
        where T : struct, INumber<T>
    {
        ReadOnlySpan<T> values = array.Values;
        double[] numbers = new double[values.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = double.CreateTruncating(values[i]);
        }

        return numbers;
    }

    /// <summary>Data's rules read the text of a number as that number.</summary>
    private static IEnumerable<string?> LabelsOf(IArrowArray array)
    {
        static string? Spell(IFormattable? value, string? format = null) =>
            value?.ToString(format, CultureInfo.InvariantCulture);
        double[]? numbers = NumbersOf(array);
        return Enumerable.Range(0, array.Length).Select(i => array.IsNull(i) ? null : array switch
        {
            StringArray own => own.GetString(i),
            LargeStringArray own => own.GetString(i),
            StringViewArray own => own.GetString(i),
            BooleanArray own => own.GetValue(i).ToString(),
            Int64Array own => Spell(own.GetValue(i)),
            UInt64Array own => Spell(own.GetValue(i)),
            Decimal32Array own => own.GetString(i),
            Decimal64Array own => own.GetString(i),
            Decimal128Array own => own.GetString(i),
            Date32Array own => Spell(own.GetDateOnly(i), "O"),
            Date64Array own => Spell(own.GetDateOnly(i), "O"),
            TimestampArray own => Spell(own.GetTimestamp(i), "yyyy-MM-ddTHH:mm:ss.FFFFFFF"),
            _ => Spell(numbers![i]),
        });
    }

    private double[] CodesOf(IArrowArray array) =>
        [
            .. LabelsOf(array).Select(label =>
                label is null ? double.NaN : _labels[label] = _labels.GetValueOrDefault(label, _labels.Count)
            ),
        ];

    private void AddCoded(DictionaryArray chunk)
    {
        double[] codes = CodesOf(chunk.Dictionary);
        double CodeOf(double index) => index >= 0 && index < codes.Length ? codes[(int)index] : double.NaN;
        _values.AddRange(NumbersOf(chunk.Indices)!.Select(CodeOf));
        if (IsOrdered)
        {
            // A chunk may list only the levels that it has.
            string[] own = [.. LabelsOf(chunk.Dictionary).OfType<string>().Distinct()];
            (string[] shorter, _order) = own.Length > _order.Length ? (_order, own) : (own, _order);
            BadArgument.ThrowIf(
                !_order.Intersect(shorter).SequenceEqual(shorter),
                $"The chunks of the ordered column \"{Name}\" list different levels. Give all of them one dictionary."
            );
        }
    }

    private void SetMissing(Index row, bool isInteger)
    {
        if (isInteger)
        {
            _integers[row] = RawValue.MissingInt64;
        }
        else
        {
            _values[row] = double.NaN;
        }
    }
}
