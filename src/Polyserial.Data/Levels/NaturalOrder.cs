using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>What an order of levels rests on. The C interface gives these names.</summary>
internal enum OrderBasis
{
    Numbers,

    /// <summary>The numbers that labels start with, or that they are attached to.</summary>
    Codes,

    /// <summary>What the labels say.</summary>
    Labels,

    /// <summary>An option, or an ordered categorical.</summary>
    Declared,

    /// <summary>Something that could mislead, such as numbers whose units are not known.</summary>
    Guess,
    Alphabet,

    /// <summary>The correlations of the columns that share the labels.</summary>
    Data,
}

/// <summary>A column's levels from the lowest.</summary>
internal sealed record NaturalOrder(DistinctValue[] Levels, OrderBasis Basis)
{
    public bool IsCertain => Basis is not (OrderBasis.Guess or OrderBasis.Alphabet);

    /// <summary>Whether a program may have numbered the sorted labels, and their meaning is not known.</summary>
    public bool HasAlphabeticalCodes =>
        Basis == OrderBasis.Codes && Levels.Length > 2 && Alphabet.AloneOrders(Levels) && ByMeaning() is null;

    /// <summary>The order of a column's factor, unless nobody chose it; else that of its values.</summary>
    public static NaturalOrder? Of(Column column, DistinctValue[] values)
    {
        if (OfFactor(column, values) is not { } listed)
        {
            return Of(values);
        }

        bool isOrdered = column.StoredOrder is not null;
        string[] names = Array.ConvertAll(listed, level => level.Name);
        if (isOrdered && !Alphabet.Sorts(names))
        {
            return new(listed, OrderBasis.Declared);
        }

        NaturalOrder? own = Of(values);
        bool agrees = own?.Levels.SequenceEqual(listed) == true;
        bool isKnown = own is { IsCertain: true };
        if (isOrdered)
        {
            bool isAccident = !agrees && listed.Length > 2 && Alphabet.AloneOrders(listed);
            return isKnown && !agrees ? own : new(listed, isAccident ? OrderBasis.Alphabet : OrderBasis.Declared);
        }

        // R's relevel() moves one level to the front, and readers of files list the levels as they meet them.
        bool isUnchosen = isKnown
            ? !own!.Levels.Reverse().SequenceEqual(listed)
                && ((listed.Length > 3 && Alphabet.Sorts(names[1..])) || AreListedAsMet(column))
            : listed.Length > 3 && AreListedAsMet(column);
        return (agrees && isKnown) || isUnchosen ? own : new(listed, OrderBasis.Declared);
    }

    /// <summary>Orders values that come in listing order; null if nothing shows their order.</summary>
    public static NaturalOrder? Of(DistinctValue[] values)
    {
        if (values.Length < 2 || Array.TrueForAll(values, value => value.IsNumber))
        {
            bool areBare = Array.TrueForAll(values, value => value.IsBare);
            return new(values, areBare ? OrderBasis.Numbers : OrderBasis.Codes);
        }

        return NumberedLabels.ByCodes(values)
            ?? LabelRanges.Order(values)
            ?? AnswerScales.Order(values)
            ?? NumberedLabels.ByLeadingNumbers(values)
            ?? TwoLabels.Order(values);
    }

    /// <summary>The order that these levels would have as cells of a file.</summary>
    public static NaturalOrder? OfCells(DistinctValue[] levels) =>
        Of([.. levels.Order(Comparer<DistinctValue>.Create(DistinctValue.CompareForListing))]);

    /// <summary>The values as the column's factor arranges them, if it does.</summary>
    public static DistinctValue[]? OfFactor(Column column, DistinctValue[] values) =>
        (column.StoredOrder ?? column.FactorLevels) is { } levels ? ByStored(values, levels) : null;

    /// <summary>An order to start editing from.</summary>
    public static DistinctValue[] Guess(Column column, DistinctValue[] values) =>
        Of(values)?.Levels ?? (column.FactorLevels is null ? null : OfFactor(column, values)) ?? Guess(values);

    /// <summary>Whether only labels such as "don't know" keep these values from having a certain order.</summary>
    public static bool IsHiddenByNonAnswers(DistinctValue[] values) =>
        Array.FindAll(values, value => !NonAnswers.IsOffScale(value)) is { Length: > 1 } answers
        && answers.Length < values.Length
        && Of(answers) is { IsCertain: true };

    public static Remedy AsOption(IEnumerable<DistinctValue> levels) =>
        Remedy.Use(Setting.Levels, levels.Select(level => level.Name));

    /// <summary>The answers that have words, in the order of what those mean; null where that is not certain.</summary>
    public DistinctValue[]? ByMeaning()
    {
        DistinctValue[] worded = Array.FindAll(Levels, level => !level.IsBare && !NonAnswers.IsOffScale(level));
        if (worded.Length < 2 || worded.DistinctBy(level => level.Words).Count() < worded.Length)
        {
            return null;
        }

        DistinctValue[] words = [.. worded.Select(level => level.Words).Select(DistinctValue.OfLabel)];
        NaturalOrder? order = LabelRanges.Order(words) ?? AnswerScales.Order(words) ?? TwoLabels.Order(words);
        return order is { Basis: OrderBasis.Labels } meant
            ? Array.ConvertAll(meant.Levels, word => worded.First(level => level.Words == word.Name))
            : null;
    }

    private static DistinctValue[]? ByStored(DistinctValue[] values, IReadOnlyList<string> stored)
    {
        string[] keys = Array.ConvertAll(DistinctValue.OfStored(stored), level => level.Key);
        return Array.TrueForAll(values, value => keys.Contains(value.Key))
            ? [.. values.OrderBy(value => Array.IndexOf(keys, value.Key))]
            : null;
    }

    /// <summary>Whether a factor's levels are in the order of their first rows, and the rows are not sorted.</summary>
    private static bool AreListedAsMet(Column column)
    {
        int[] labels = [.. column.Cells.Select(Column.LabelIndex).Where(label => label >= 0)];
        return column.FactorLevels!.Intersect(column.Texts).SequenceEqual(column.Texts)
            && labels.Zip(labels.Skip(1)).Any(pair => pair.First > pair.Second);
    }

    /// <summary>By the words of a scale, with bare numbers between its ends; else by a number in each label.</summary>
    private static DistinctValue[] Guess(DistinctValue[] values)
    {
        DistinctValue[] labels = Array.FindAll(values, value => !value.IsNumber);
        if (labels is [_, _] && Of(labels) is { Levels: [var low, var high] })
        {
            return [low, .. values.Except(labels), high];
        }

        static string FromDigits(string key) => string.Concat(key.SkipWhile(c => !char.IsAsciiDigit(c)));
        static double FirstNumber(DistinctValue own) => NumberedLabels.NumberOf(own with { Key = FromDigits(own.Key) });
        return AnswerScales.Guess(values) ?? [.. values.OrderBy(own => !TwoLabels.IsNo(own.Words)).ThenBy(FirstNumber)];
    }
}
