using System.Globalization;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Input;

/// <summary>
/// An ordinal column as the engine's integer codes. The host gives numbers, or a record of <c>values</c> and
/// <c>labels</c>. The labels belong to the values 1, 2, 3 and so on, unless the record has their <c>codes</c>.
/// </summary>
internal sealed class OrdinalColumn
{
    public const int Missing = IntegerCodes.Missing;
    public const string Expected = "must hold numbers or ordered categories.";

    // More levels than any fit takes.
    private const int MostNames = 1000;

    private readonly string?[] _labels = [];
    private readonly double[]? _labelled;

    // The sorted distinct values, where they are not all integers and the codes are their ranks.
    private readonly double[]? _ranked;

    public OrdinalColumn(Argument argument, bool mayBeEmpty = false)
    {
        if (argument.Raw.Type == RawType.Record)
        {
            var parts = new Arguments(argument.Raw);
            _labels = parts["labels"].Raw is { Type: RawType.Text } labels ? labels.Texts() : [];
            _labelled = parts["codes"].Raw is { IsNumeric: true } codes ? codes.Doubles() : null;
        }

        RawValue values = Values(argument).AsColumn(Expected, mayBeEmpty);
        Codes = GC.AllocateUninitializedArray<int>((int)values.Length);
        if (!IntegerCodes.TryWrite(values, Codes))
        {
            double[] numbers = values.Doubles();
            _ranked = numbers.Any(double.IsInfinity)
                ? throw argument.Fault("has an infinite value. Mark it as missing.")
                : [.. numbers.Where(double.IsFinite).Distinct().Order()];
            Codes = Array.ConvertAll(numbers, value =>
                double.IsNaN(value) ? Missing : Array.BinarySearch(_ranked, value)
            );
        }

        // R's addNA() makes a level of what is missing.
        if (_labelled is null && Array.IndexOf(_labels, null) is >= 0 and int unnamed)
        {
            Codes.AsSpan().Replace(unnamed + 1, Missing);
        }
    }

    public int[] Codes { get; }

    /// <summary>Whether it has so few rows and levels that even a hard fit takes only milliseconds.</summary>
    public bool IsSmall =>
        Codes.Length <= 10_000 && (!Codes.AsSpan().ContainsAnyExceptInRange(0, 12) || Occurring().Length <= 13);

    /// <summary>The column without its labels.</summary>
    public static Argument Values(Argument argument) =>
        argument.Raw.Type == RawType.Record
            ? argument with
            {
                Raw = new Arguments(argument.Raw)["values"].Raw,
            }
            : argument;

    /// <summary>Writes the <see cref="Codes"/> alone, which for most columns allocates nothing.</summary>
    public static void WriteCodes(Argument argument, Span<int> codes)
    {
        bool hasUnnamedLevel =
            argument.Raw.Type == RawType.Record
            && new Arguments(argument.Raw)["labels"].Raw is { Type: RawType.Text } labels
            && labels.As<nint>().Contains(0);
        if (hasUnnamedLevel || !IntegerCodes.TryWrite(Values(argument).Raw, codes))
        {
            new OrdinalColumn(argument, mayBeEmpty: true).Codes.CopyTo(codes);
        }
    }

    /// <summary>The codes that occur, in order.</summary>
    public int[] Occurring() => [.. Codes.Distinct().Where(code => code != Missing).Order()];

    public string Label(int code)
    {
        double value = _ranked?[code] ?? code;
        int index = _labelled is null ? (int)value - 1 : Array.IndexOf(_labelled, value);
        return (index >= 0 && index < _labels.Length ? _labels[index] : null)
            ?? value.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>What the engine's warnings should call the codes; null where a code is its own name.</summary>
    public Dictionary<int, string>? Names() =>
        (
            _ranked is not null ? Enumerable.Range(0, Math.Min(_ranked.Length, MostNames))
            : _labelled is not null ? _labelled.Select(value => (int)value).Distinct()
            : _labels.Length > 0 ? Enumerable.Range(1, _labels.Length)
            : null
        )?.ToDictionary(code => code, Label);

    /// <summary>Pairs scores with a factor's levels, or else with the values that occur.</summary>
    public Dictionary<int, double>? Scores(Argument argument)
    {
        if (argument.Numbers() is not { } scores)
        {
            return null;
        }

        int[] levels =
            _labelled is null && _labels.Length == scores.Length
                ? [.. Enumerable.Range(1, scores.Length)]
                : Occurring();
        return levels.Length == scores.Length
            ? levels.Zip(scores).ToDictionary()
            : throw argument.Fault(
                $"has {scores.Length} values, but `y` has {levels.Length} levels. Give one for each."
            );
    }
}
