using System.Globalization;
using System.Runtime.InteropServices;
using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>The options that list values. Each is a vector, a list of vectors, or a record of them by column.</summary>
internal static class ValueLists
{
    private const string Expected = "must hold numbers or text, or a list of these, which may be named by column.";

    public static ValueList[] KeepAll { get; } = [new(Setting.Keep, null, [Data.Tables.MissingValues.All])];

    public static ValueList[] Read(Arguments arguments)
    {
        ValueList[] lists = [];
        ReadOnlySpan<Setting> options = [Setting.Missing, Setting.Keep, Setting.Levels, Setting.MergeLevels];
        foreach (Setting option in options)
        {
            lists = arguments[option] is { IsGiven: true } given ? [.. lists, .. Of(option, given)] : lists;
        }

        return lists;
    }

    private static List<ValueList> Of(Setting option, Argument whole)
    {
        RawValue[] items =
            whole.Raw.Type is RawType.List or RawType.Record
                ? whole.Raw.As<RawValue>().ToArray()
                : [whole.Raw with { Name = 0 }];
        var lists = new List<ValueList>();
        foreach (RawValue item in items.Where(item => item.Length > 0))
        {
            string? column = Marshal.PtrToStringUTF8(item.Name) is { Length: > 0 } name ? name : null;
            lists.Add(new(option, column, [.. Values(whole with { Raw = item })]));
        }

        // In a list such as [1, "two"], each value is an item of its own.
        bool areSingle = whole.Raw.Type == RawType.List && lists.Count > 1 && lists.All(list => list.Items.Length == 1);
        return areSingle ? [new(option, null, [.. lists.Select(list => list.Items[0])])] : lists;
    }

    /// <summary>A missing value among them stands as NA, which every column takes for missing.</summary>
    public static IEnumerable<string> Values(Argument vector)
    {
        static string Spell(double number) =>
            double.IsNaN(number) ? "NA" : number.ToString(CultureInfo.InvariantCulture).Replace("Infinity", "Inf");
        if (vector.Raw.IsNumeric)
        {
            return vector.Raw.Doubles().Select(Spell);
        }

        return vector.Raw.Type switch
        {
            RawType.Text => vector.Raw.Texts().Select(text => text?.Trim() ?? "NA"),
            RawType.List => vector.Raw.As<RawValue>().ToArray().SelectMany(item => Values(vector with { Raw = item })),
            _ => throw vector.Fault(Expected),
        };
    }
}
