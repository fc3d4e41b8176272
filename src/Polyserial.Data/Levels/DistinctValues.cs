using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>One distinct value of a column.</summary>
/// <param name="Name">How it is shown.</param>
/// <param name="Key">The same for all its spellings.</param>
/// <param name="Number">Its value, or NaN for a label.</param>
internal sealed record DistinctValue(string Name, string Key, double Number)
{
    public bool IsNumber => !double.IsNaN(Number);

    /// <summary>Whether it is a number and no more.</summary>
    public bool IsBare => IsNumber && !HasLabel;

    /// <summary>What it says, folded and without its code.</summary>
    public string Words => HasLabel ? WithoutCode(Labels.Fold(Name)) : WithoutCode(Key);

    /// <summary>Whether it is a number that is shown by a label attached to it.</summary>
    public bool HasLabel { get; init; }

    public static DistinctValue OfNumber(double number)
    {
        string text = NumberText.Format(number);
        return new(text, text, number);
    }

    /// <summary>Declared levels keep their spelling, and stay apart even if they differ in nothing else.</summary>
    public static DistinctValue[] OfStored(IEnumerable<string> levels)
    {
        HashSet<string> keys = [];
        return
        [
            .. levels
                .Select(level => Parse(level) with { Name = level })
                .Select((level, index) => keys.Add(level.Key) ? level : level with { Key = $"{level.Key}#{index}" }),
        ];
    }

    public static DistinctValue OfLabel(string label) => new(label, Labels.Fold(label), double.NaN);

    /// <summary>A level as the user typed it in an option.</summary>
    public static DistinctValue Parse(string text) =>
        Amounts.Parse(text, out double number, out _) == NumberShape.NotANumber ? OfLabel(text) : OfNumber(number);

    /// <summary>Ascending numbers, then labels by their characters: an order for lists, not for levels.</summary>
    public static int CompareForListing(DistinctValue a, DistinctValue b) =>
        a.IsNumber != b.IsNumber ? (a.IsNumber ? -1 : 1)
        : a.IsNumber ? a.Number.CompareTo(b.Number)
        : string.CompareOrdinal(a.Key, b.Key);

    private static string WithoutCode(string key) => CodedLabel.Of(key)?.Text ?? key;
}

/// <summary>A column's distinct values in listing order, their counts, and each row's index (-1 if missing).</summary>
internal sealed record DistinctValues(DistinctValue[] Values, int[] Counts, int[] Codes)
{
    /// <summary>Null if the column has more than <paramref name="most"/> distinct values.</summary>
    public static DistinctValues? Of(Column column, int most)
    {
        // Spellings of one label are told apart at first, so there is room for more of them.
        if (column.HasMoreTexts || Spellings.Of(column, most + column.Texts.Count) is not { } spellings)
        {
            return null;
        }

        DistinctValue[]? stored = column.HasOnlyStoredTexts ? DistinctValue.OfStored(column.Texts) : null;
        DistinctValue ValueOf(double cell) =>
            Column.IsLabel(cell) ? stored?[Column.LabelIndex(cell)] ?? DistinctValue.OfLabel(column.Display(cell))
            : column.ValueLabels?.GetValueOrDefault(cell) is { } label
                ? DistinctValue.OfNumber(cell) with { Name = label, HasLabel = true }
            : DistinctValue.OfNumber(cell);

        // A value is shown in its commonest spelling.
        List<DistinctValue> spelled = spellings.Cells.ConvertAll(ValueOf);
        DistinctValue[] values =
        [
            .. Enumerable
                .Range(0, spelled.Count)
                .OrderByDescending(i => spellings.Counts[i])
                .ThenBy(i => spelled[i].Name, StringComparer.Ordinal)
                .Select(i => spelled[i])
                .DistinctBy(value => value.Key),
        ];
        if (values.Length > most)
        {
            return null;
        }

        Array.Sort(values, DistinctValue.CompareForListing);
        Dictionary<string, int> places = values.Index().ToDictionary(own => own.Item.Key, own => own.Index);
        int[] map = [.. spelled.Select(value => places[value.Key])];
        int[] counts = new int[values.Length];
        for (int i = 0; i < map.Length; i++)
        {
            counts[map[i]] += spellings.Counts[i];
        }

        Recode(spellings.Codes, map);
        return new(values, counts, spellings.Codes);
    }

    /// <summary>Replaces each code by its entry in the map, in place.</summary>
    public static void Recode(int[] codes, int[] map)
    {
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = codes[row] < 0 ? -1 : map[codes[row]];
        }
    }
}

/// <summary>A column's distinct cells in order of appearance, their counts, and which is in each row.</summary>
internal sealed record Spellings(List<double> Cells, List<int> Counts, int[] Codes)
{
    /// <summary>Null if there are more than <paramref name="most"/>.</summary>
    public static Spellings? Of(Column column, int most)
    {
        var found = new Spellings([], [], GC.AllocateUninitializedArray<int>(column.Cells.Length));
        var codes = new Dictionary<long, int>();

        // Most rows find their cell in this small cache, whose entries count from 1.
        Span<int> recent = stackalloc int[256];
        for (int row = 0; row < column.Cells.Length; row++)
        {
            double cell = column.Cells[row];
            if (Column.IsMissing(cell))
            {
                found.Codes[row] = -1;
                continue;
            }

            long bits = cell == 0 ? 0 : BitConverter.DoubleToInt64Bits(cell);
            ref int cached = ref recent[(int)((ulong)bits * 0x9e37_79b9_7f4a_7c15 >> 56)];
            int code = cached - 1;
            bool isCached = code >= 0 && BitConverter.DoubleToInt64Bits(found.Cells[code]) == bits;
            if (!isCached && !codes.TryGetValue(bits, out code))
            {
                code = codes.Count;
                if (code == most)
                {
                    return null;
                }

                codes.Add(bits, code);
                found.Cells.Add(cell);
                found.Counts.Add(0);
            }

            cached = code + 1;
            found.Codes[row] = code;
            found.Counts[code]++;
        }

        return found;
    }
}
