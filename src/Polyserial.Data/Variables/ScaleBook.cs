using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>
/// The scales that a table's columns show beyond doubt. They give the other columns of a scale its direction, and show
/// which orders may be wrong.
/// </summary>
/// <param name="declared">The words of the orders that the user listed, which serve other columns too.</param>
internal sealed class ScaleBook(string[][] declared)
{
    // The words of each, from the lowest.
    private readonly List<string[]> _scales = [];

    /// <summary>Notes a column's scale. It is false where the column had better wait for those of the others.</summary>
    public bool Learn(Column column)
    {
        if (column.Request.IsKey || (column.ValueLabels?.Count ?? column.Texts.Count) is < 2 or > Limits.Levels)
        {
            return true;
        }

        DistinctValue[]? values = DistinctValues.Of(column, Limits.Levels)?.Values;
        NaturalOrder? order = values is null ? null : NaturalOrder.Of(values, column.StoredOrder);
        DistinctValue[]? meant = order is { IsCertain: true } ? order.ByMeaning() : null;
        if (meant is null || !order!.Levels.Intersect(meant).SequenceEqual(meant))
        {
            return values is null || (order is { IsCertain: true } && meant is null);
        }

        string[] words = Array.ConvertAll(meant, level => level.Words);
        if (!_scales.Exists(scale => scale.SequenceEqual(words)))
        {
            _scales.Add(words);
        }

        return true;
    }

    /// <summary>The values' own order where that is certain; else that of a scale which they belong to.</summary>
    public NaturalOrder? Order(Column column, DistinctValue[] values)
    {
        NaturalOrder? own = NaturalOrder.Of(values, column.StoredOrder);
        if (own is { IsCertain: true })
        {
            return own;
        }

        string[] words = Array.ConvertAll(values, value => value.Key);
        IEnumerable<string[]> known = declared.Concat(_scales).Concat(_scales.Select(scale => Extend(scale, words)));
        return known.FirstOrDefault(scale => words.All(scale.Contains)) is { } shared
            ? new([.. values.OrderBy(value => Array.IndexOf(shared, value.Key))], OrderBasis.Labels)
            : own;
    }

    /// <summary>A warning where the order may be wrong, and with it the size or sign of rho.</summary>
    /// <param name="column">The column.</param>
    /// <param name="order">The order that it is given.</param>
    /// <param name="isListed">Whether an option lists it, which is the way to reverse a scale on purpose.</param>
    public Warning? Doubt(Column column, NaturalOrder order, bool isListed)
    {
        DistinctValue[] levels = order.Levels;
        if (!order.IsCertain)
        {
            return order.Basis == OrderBasis.Alphabet
                ? Warn("alphabetical_order", "by the alphabet alone", column, levels, null)
                : Warn("guessed_order", "by a guess", column, levels, null);
        }

        DistinctValue[]? ofFactor = order.Basis == OrderBasis.Declared ? null : NaturalOrder.OfFactor(column, levels);
        if (ofFactor?.SequenceEqual(levels) == false)
        {
            return Warn("factor_order_not_used", "by what they say, unlike the factor", column, levels, ofFactor);
        }

        if (order.Basis is OrderBasis.Numbers or OrderBasis.Labels)
        {
            return null;
        }

        // The numbers in an ordered factor may have been sorted as text.
        bool isStored = order.Basis == OrderBasis.Declared && !isListed;
        DistinctValue[]? meant =
            order.ByMeaning()
            ?? (isStored && NaturalOrder.OfCells(levels) is { IsCertain: true } plain ? plain.Levels : null);
        DistinctValue[] given = [.. levels.Intersect(meant ?? [])];
        if (meant is null || given.SequenceEqual(meant))
        {
            return null;
        }

        // Many a questionnaire runs from "agree" down. That misleads beside columns that run up, or in yes and no.
        bool isMixed = _scales.Exists(scale => meant.Count(level => scale.Contains(level.Words)) > 1);
        bool isCareless = isStored ? IsAlphabetical(levels) : levels.Count(level => !NonAnswers.IsOffScale(level)) == 2;
        if (given.Reverse().SequenceEqual(meant) && (isListed || !(isMixed || isCareless)))
        {
            return null;
        }

        // Bare numbers between a scale's ends turn round with them.
        DistinctValue[] answers = given.Reverse().SequenceEqual(meant)
            ? [.. levels.Where(level => !NonAnswers.IsOffScale(level)).Reverse()]
            : meant;
        DistinctValue[] better = [.. answers, .. levels.Except(answers)];
        return order.Basis == OrderBasis.Codes
            ? Warn("codes_against_meaning", "by codes that run against their meaning", column, levels, better)
            : Warn("order_against_meaning", "as declared, against their meaning", column, levels, better);
    }

    /// <summary>Whether some locale may have sorted these.</summary>
    public static bool IsAlphabetical(DistinctValue[] levels)
    {
        string[] names = Array.ConvertAll(levels, level => level.Name);
        return names.Order(StringComparer.Ordinal).SequenceEqual(names)
            || names.Order(StringComparer.OrdinalIgnoreCase).SequenceEqual(names);
    }

    /// <summary>The scale with these words too, if it has some of them and all are then in a certain order.</summary>
    private static string[] Extend(string[] scale, string[] words)
    {
        DistinctValue[] pooled = [.. scale.Union(words).Select(DistinctValue.OfLabel)];
        string[] extended = scale.Intersect(words).Any() && NaturalOrder.OfCells(pooled) is { IsCertain: true } order
            ? Array.ConvertAll(order.Levels, level => level.Key)
            : scale;
        return extended.Intersect(scale).SequenceEqual(scale) ? extended : scale;
    }

    private static Warning Warn(
        string code,
        string how,
        Column column,
        DistinctValue[] levels,
        DistinctValue[]? better
    )
    {
        bool isBinary = levels.Length == 2;
        string direction = string.Join(" < ", levels.Select(level => Labels.Quote(level.Name)));
        string step =
            isBinary ? "To reverse the order, and the sign of rho, add"
            : better is null ? "If that is wrong, so is rho. Edit and add"
            : column.FactorLevels is not null ? "To go by the factor, add"
            : "To go by the meaning, add";
        Remedy fix = NaturalOrder.AsOption(isBinary ? levels.Reverse() : better ?? levels);
        fix = fix.For(isBinary || better is null ? null : column.Request.Handle);
        Phrase text = $"The levels of {Labels.Quote(column.Name)} are ordered {how}: {direction}. {step}";
        string stepForMany = isBinary ? "To reverse an order, and the sign of rho, add its option" : step;
        string finding = $"{(isBinary ? "two" : "the")} levels are ordered {how}";
        return new(code, text.WithFix(fix)) { Share = new(finding, column.Name, direction, stepForMany, fix) };
    }
}
