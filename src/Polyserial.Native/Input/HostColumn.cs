using System.Globalization;
using System.Runtime.InteropServices;
using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>
/// A column as the host lends it: numbers, text, or a record of <c>values</c> and <c>labels</c>, which
/// docs/c-interface.md describes. What it means is for Data's rules to say.
/// </summary>
internal readonly struct HostColumn(Argument argument)
{
    private const string Expected = "must hold numbers, text or categories.";

    public bool IsUnusable => Part("unusable").IsGiven;

    /// <summary>Whether its numbers are in the order of its levels, so that a batch can use them as given.</summary>
    public bool IsPlain =>
        argument.Raw.IsNumeric
        || (
            IsRecord
            && !IsUnusable
            && (
                Use is LabelUse.Numbers or LabelUse.Ordered
                    ? PlainNumbers.AreOrderedAnswers(Labels)
                    : Labels is ["FALSE", "TRUE"] or ["False", "True"]
            )
        );

    /// <summary>The column without its labels.</summary>
    public Argument Values => IsRecord ? argument with { Raw = Part("values").Raw } : argument;

    /// <summary>Those of a factor, which belong to the values 1, 2, 3 and so on.</summary>
    public string?[] FactorLabels => IsRecord && Use != LabelUse.Numbers ? Labels : [];

    public LabelUse Use =>
        Part("codes").IsGiven || !Part("labels").IsGiven ? LabelUse.Numbers
        : Flag("text") == true ? LabelUse.Text
        : Flag("ordered") == false ? LabelUse.Factor
        : LabelUse.Ordered;

    private bool IsRecord => argument.Raw.Type == RawType.Record;

    private string?[] Labels => Part("labels").Raw is { Type: RawType.Text } labels ? labels.Texts() : [];

    public int CountRows(bool mayBeEmpty = false) =>
        IsUnusable
            ? throw argument.Fault($"holds {Part("unusable").Words(Expected)![0]}, but {Expected}")
            : (int)Values.AsColumn(Expected, mayBeEmpty, mayBeText: true).Length;

    /// <summary>A copy of its first rows.</summary>
    public MemoryColumn Copy(int rows)
    {
        if (IsUnusable)
        {
            return new(new double[rows], LabelUse.Numbers, []) { Unusable = Part("unusable").Words(Expected)![0] };
        }

        RawValue values = Values.Raw with { Length = rows };
        if (values.Type == RawType.Text)
        {
            return Number(values.As<nint>());
        }

        // As text, long identifiers stay apart, and Data's rules still read them as numbers.
        if (values.HasLongIntegers)
        {
            (long[] distinct, int[] ranks) = IntegerCodes.Ranks(values.As<long>());
            string[] digits = Array.ConvertAll(distinct, number => number.ToString(CultureInfo.InvariantCulture));
            double[] places = Array.ConvertAll(ranks, rank => rank == IntegerCodes.Missing ? double.NaN : rank + 1);
            return new(places, LabelUse.Text, digits);
        }

        double[] codes = Part("codes").Raw is { IsNumeric: true } given ? given.Doubles() : [];
        return new(values.Doubles(), Use, Labels) { Codes = codes };
    }

    /// <summary>A plain column as codes in the order of its levels. For most columns it allocates nothing.</summary>
    public void WriteCodes(Span<int> codes)
    {
        if (Values.Raw.HasLongIntegers)
        {
            IntegerCodes.Ranks(Values.Raw.As<long>()).Ranks.CopyTo(codes);
        }
        else if (!IntegerCodes.TryWrite(Values.Raw, codes))
        {
            double[] numbers = Values.Raw.Doubles();
            if (Array.Exists(numbers, double.IsInfinity))
            {
                throw argument.Fault("has an infinite value. Mark it as missing.");
            }

            double[] distinct = [.. numbers.Where(double.IsFinite).Distinct().Order()];
            for (int row = 0; row < codes.Length; row++)
            {
                codes[row] = double.IsNaN(numbers[row]) ? IntegerCodes.Missing : distinct.BinarySearch(numbers[row]);
            }
        }

        // R's addNA() makes a level of what is missing.
        RawValue labels = Part("labels").Raw;
        int unnamed = labels.Type == RawType.Text ? labels.As<nint>().IndexOf(0) : -1;
        if (unnamed >= 0 && Use != LabelUse.Numbers)
        {
            codes.Replace(unnamed + 1, IntegerCodes.Missing);
        }
    }

    /// <summary>Equal texts mostly share an address, so each is decoded once.</summary>
    private static MemoryColumn Number(ReadOnlySpan<nint> texts)
    {
        var numbers = new Dictionary<nint, int>();
        var labels = new List<string?>();
        double[] values = new double[texts.Length];
        for (int row = 0; row < values.Length; row++)
        {
            if (numbers.TryAdd(texts[row], labels.Count + 1))
            {
                labels.Add(Marshal.PtrToStringUTF8(texts[row]));
            }

            values[row] = numbers[texts[row]];
        }

        return new(values, LabelUse.Text, [.. labels]);
    }

    private Argument Part(string name) => IsRecord ? new Arguments(argument.Raw)[name] : default;

    private bool? Flag(string name) => Part(name).Numbers() is [double flag] ? flag != 0 : null;
}
