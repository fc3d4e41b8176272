using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Warns where the order of a column's levels may be wrong, and with it the size or sign of rho.</summary>
/// <param name="book">The table's scales.</param>
/// <param name="column">The column.</param>
/// <param name="order">The order that it is given.</param>
/// <param name="isListed">Whether an option lists it, which is the way to reverse a scale on purpose.</param>
internal sealed class OrderDoubts(ScaleBook book, Column column, NaturalOrder order, bool isListed)
{
    private readonly DistinctValue[] _levels = order.Levels;

    public Warning? Find() =>
        order.Basis switch
        {
            OrderBasis.Alphabet => WarnOfAlphabet("by the alphabet alone"),
            OrderBasis.Guess => Warn("guessed_order", "by a guess", null),
            OrderBasis.Data => WarnOfData(book.InData(column)!),
            OrderBasis.Numbers or OrderBasis.Labels => UnlikeTheFactor(),
            OrderBasis.Codes => UnlikeTheFactor() ?? AgainstMeaning() ?? OfAlphabeticalCodes(),
            OrderBasis.Declared => AgainstMeaning() ?? OfUnorderedFactor(),
        };

    private static string Chain(DistinctValue[] levels) =>
        string.Join(" < ", levels.Select(level => Labels.Quote(level.Name)));

    private Warning? UnlikeTheFactor() =>
        NaturalOrder.OfFactor(column, _levels) is { } ofFactor && !ofFactor.SequenceEqual(_levels)
            ? Warn("factor_order_not_used", "by what they say, unlike the factor", ofFactor, "To go by the factor, add")
            : null;

    private Warning? OfAlphabeticalCodes() =>
        order.HasAlphabeticalCodes ? WarnOfAlphabet("by codes that merely follow the alphabet") : null;

    /// <summary>A factor of regions has its levels in some order too.</summary>
    private Warning? OfUnorderedFactor() =>
        !isListed && column.FactorLevels is not null && !book.LooksLikeScale(column, _levels)
            ? Warn("guessed_order", "as their factor lists them, which is not an ordered one", null)
            : null;

    private Warning? AgainstMeaning()
    {
        // The numbers in an ordered factor may have been sorted as text.
        bool isStored = order.Basis == OrderBasis.Declared && !isListed;
        DistinctValue[]? meant = order.ByMeaning()
            ?? (isStored && NaturalOrder.OfCells(_levels) is { IsCertain: true } plain ? plain.Levels : null);
        DistinctValue[] given = [.. _levels.Intersect(meant ?? [])];
        if (meant is null || given.SequenceEqual(meant))
        {
            return null;
        }

        // Many a questionnaire runs from "agree" down. That misleads beside columns that run up, or in yes and no.
        bool isReversed = given.Reverse().SequenceEqual(meant);
        bool isCareless = !isStored && _levels.Count(level => !NonAnswers.IsOffScale(level)) == 2;
        if (isReversed && (isListed || !(isCareless || book.HasRisingScaleOf(meant))))
        {
            return null;
        }

        // Bare numbers between a scale's ends turn round with them.
        DistinctValue[] answers = isReversed
            ? [.. _levels.Where(level => !NonAnswers.IsOffScale(level)).Reverse()]
            : meant;
        DistinctValue[] better = [.. answers, .. _levels.Except(answers)];
        const string Step = "To go by the meaning, add";
        return order.Basis == OrderBasis.Codes
            ? Warn("codes_against_meaning", "by codes that run against their meaning", better, Step)
            : Warn("order_against_meaning", "as declared, against their meaning", better, Step);
    }

    private Warning WarnOfAlphabet(string how) =>
        book.InData(column)?.Arrange(_levels) is { } likely && !likely.SequenceEqual(_levels)
            ? Warn("alphabetical_order", how, likely, "If that is wrong, so is rho. The data suggest")
            : Warn("alphabetical_order", how, null);

    /// <summary>The columns of a scale have the same words for it, so that it is said once.</summary>
    private static Warning WarnOfData(OrderInData found)
    {
        string end = found.IsDirectionKnown ? "The words show which end is high" : "Which end is high is a guess";
        Phrase text =
            $"The labels of {Labels.List(found.Columns, 3)} are ordered from the data: {Chain(found.Levels)}. {end}. "
            + "To reverse them, and their signs with other columns, add";
        return new("order_from_data", text.WithFix(NaturalOrder.AsOption(found.Levels.Reverse())));
    }

    private Warning Warn(
        string code,
        string how,
        DistinctValue[]? better,
        string step = "If that is wrong, so is rho. Edit this list and add"
    )
    {
        bool isBinary = _levels.Length == 2;
        string own = isBinary ? "To reverse the order, and the sign of rho, add" : step;
        Remedy fix = NaturalOrder.AsOption(isBinary ? _levels.Reverse() : better ?? _levels);
        fix = fix.For(isBinary || better is null ? null : column.Request.Handle);
        Phrase text = $"The levels of {Labels.Quote(column.Name)} are ordered {how}: {Chain(_levels)}. {own}";
        string stepForMany = isBinary ? "To reverse an order, and the sign of rho, add its option" : step;
        string finding = $"{(isBinary ? "two" : "the")} levels are ordered {how}";
        return new(code, text.WithFix(fix)) { Share = new(finding, column.Name, Chain(_levels), stepForMany, fix) };
    }
}
