using System.Text.RegularExpressions;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Levels;

/// <summary>What an order of levels rests on.</summary>
internal enum OrderBasis
{
    /// <summary>Numbers, or the codes at the start of labels.</summary>
    Codes,

    /// <summary>What the labels say, or what the file says of them.</summary>
    Meaning,

    /// <summary>Something that could mislead, such as numbers whose units are not known.</summary>
    Guess,
    Alphabet,
}

/// <summary>The order of levels that need no <c>--levels</c>.</summary>
internal sealed partial record NaturalOrder(DistinctValue[] Levels, OrderBasis Basis)
{
    /// <summary>Orders values that come in listing order; null if nothing shows their order.</summary>
    public static NaturalOrder? Of(DistinctValue[] values, IReadOnlyList<string>? stored = null) =>
        stored is not null && ByStored(values, stored) is { } kept ? new(kept, OrderBasis.Meaning)
        : values.Length < 2 || Array.TrueForAll(values, value => value.IsNumber) ? new(values, OrderBasis.Codes)
        : Array.TrueForAll(values, NumberedLabels.IsCoded) && NumberedLabels.Order(values) is { } coded
            ? new(coded, OrderBasis.Codes)
        : LabelRanges.Order(values) is { } ranged ? ranged
        : AnswerScales.Order(values) is { } meant ? new(meant, OrderBasis.Meaning)
        : NumberedLabels.Order(values) is { } numbered
            ? new(numbered, NumberedLabels.MayMixUnits(numbered) ? OrderBasis.Guess : OrderBasis.Codes)
        : values is [var first, var second] ? TwoLabels.Order(first, second)
        : null;

    /// <summary>
    /// The options that would make a column of these values usable, in an order for the user to check.
    /// </summary>
    public static Remedy[] Suggest(Column column, DistinctValue[] values)
    {
        DistinctValue[] missing = IsHiddenByNonAnswers(values)
            ? Array.FindAll(values, NonAnswers.IsOffScale)
            : Array.FindAll(values, value => NonAnswers.Includes(value) || NonAnswers.IsUndecided(value));
        DistinctValue[] answers = values.Length - missing.Length > 1 ? [.. values.Except(missing)] : values;
        NaturalOrder? known = Of(answers);
        Remedy levels = AsOption(known?.Levels ?? Guess(answers));
        return answers.Length == values.Length
            ? [levels]
            : [levels, column.AsMissing(missing.Select(value => value.Name))];
    }

    /// <summary>Whether only labels such as "don't know" keep these values from having a certain order.</summary>
    public static bool IsHiddenByNonAnswers(DistinctValue[] values) =>
        Array.FindAll(values, value => !NonAnswers.IsOffScale(value)) is { Length: > 1 } answers
        && answers.Length < values.Length
        && Of(answers) is { Basis: OrderBasis.Codes or OrderBasis.Meaning };

    /// <summary>A warning where the order may be wrong, and with it the size or sign of rho.</summary>
    public InputWarning? Doubt(string column)
    {
        bool putsNoLast =
            Levels is [var low, var high]
            && (CodedLabel.Of(low.Key), CodedLabel.Of(high.Key)) is ({ } first, { } second)
            && TwoLabels.Order(DistinctValue.OfLabel(first.Text), DistinctValue.OfLabel(second.Text))
                is { Basis: OrderBasis.Meaning } meant
            && meant.Levels[0].Name == second.Text;
        if (Basis == OrderBasis.Meaning || (Basis == OrderBasis.Codes && !putsNoLast))
        {
            return null;
        }

        bool isBinary = Levels.Length == 2;
        string direction = string.Join(" < ", Levels.Select(level => Labels.Quote(level.Name)));
        Remedy option = AsOption(isBinary ? Levels.Reverse() : Levels);
        (string code, string how) = Basis switch
        {
            OrderBasis.Alphabet => ("alphabetical_order", "by the alphabet alone"),
            OrderBasis.Codes => ("codes_against_meaning", "by codes that put the lower answer last"),
            _ => ("guessed_order", "by a guess"),
        };
        string step = isBinary
            ? "To reverse the order, and the sign of rho, add"
            : "If that is wrong, so is rho. Edit and add";
        return new InputWarning(
            code,
            Phrase.From($"The levels of {Labels.Quote(column)} are ordered {how}: {direction}. {step}").WithFix(option),
            new WarningShare(
                $"{(isBinary ? "two" : "the")} levels are ordered {how}",
                column,
                direction,
                isBinary ? "To reverse an order, and the sign of rho, add its option" : step,
                option
            )
        );
    }

    private static Remedy AsOption(IEnumerable<DistinctValue> levels) =>
        Remedy.Use(Setting.Levels, levels.Select(level => level.Name));

    private static DistinctValue[]? ByStored(DistinctValue[] values, IReadOnlyList<string> stored)
    {
        string[] keys = [.. stored.Select(level => DistinctValue.Parse(level).Key)];
        return Array.TrueForAll(values, value => keys.Contains(value.Key))
            ? [.. values.OrderBy(value => Array.IndexOf(keys, value.Key))]
            : null;
    }

    /// <summary>By the words of a scale, with bare numbers between its ends; else by a number in each label.</summary>
    private static DistinctValue[] Guess(DistinctValue[] values)
    {
        DistinctValue[] labels = Array.FindAll(values, value => !value.IsNumber);
        if (labels is [var one, var other] && values.Length > 2)
        {
            DistinctValue[] ends = AnswerScales.Order(labels) ?? TwoLabels.Order(one, other).Levels;
            return [ends[0], .. values.Except(labels), ends[1]];
        }

        return AnswerScales.Guess(values)
            ?? [.. values.OrderBy(value => value.IsNumber ? value.Number : FirstNumber(value.Key))];
    }

    private static double FirstNumber(string label) =>
        NumberText.Parse(Digits().Match(label).ValueSpan, out double number) == NumberShape.NotANumber
            ? double.PositiveInfinity
            : number;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
