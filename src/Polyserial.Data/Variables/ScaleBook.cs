using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>
/// The scales that a table's columns show, by their words or by their data. They give the other columns of a scale
/// its order.
/// </summary>
/// <param name="declared">The words of the orders that the user listed, which serve other columns too.</param>
internal sealed class ScaleBook(string[][] declared)
{
    // The words of each, from the lowest.
    private readonly List<string[]> _scales = [];
    private Dictionary<int, OrderInData> _inData = [];

    /// <summary>Notes a column's scale. It is false where the column had better wait for those of the others.</summary>
    public bool Learn(Column column)
    {
        if (column.Request.IsKey || (column.ValueLabels?.Count ?? column.Texts.Count) is < 2 or > Limits.Levels)
        {
            return true;
        }

        DistinctValue[]? values = DistinctValues.Of(column, Limits.Levels)?.Values;
        NaturalOrder? order = values is null ? null : NaturalOrder.Of(column, values);
        DistinctValue[]? meant = order is { IsCertain: true } ? order.ByMeaning() : null;
        if (meant is null || !order!.Levels.Intersect(meant).SequenceEqual(meant))
        {
            return values is null || (order is { IsCertain: true } && meant is null && !IsUnsettled(column, order));
        }

        string[] words = Array.ConvertAll(meant, level => level.Words);
        if (!_scales.Exists(scale => scale.SequenceEqual(words)))
        {
            _scales.Add(words);
        }

        return true;
    }

    /// <summary>Whether only the data can show, or bear out, the order of a column that has waited.</summary>
    public bool NeedsData(Column column) =>
        DistinctValues.Of(column, ShortScale.Longest) is { Values: { Length: > 1 } values }
        && IsUnsettled(column, Order(column, values));

    public void LearnFromData(List<Column> columns, IEnumerable<Variable> known, OrderFinder? find) =>
        _inData = SharedLabels.Order(columns, known, find);

    public OrderInData? InData(Column column) => _inData.GetValueOrDefault(column.Request.Index);

    public bool HasRisingScaleOf(DistinctValue[] levels) =>
        _scales.Exists(scale => levels.Count(level => scale.Contains(level.Words)) > 1);

    /// <summary>The values' own order where that is certain; else that of a scale which they belong to.</summary>
    public NaturalOrder? Order(Column column, DistinctValue[] values)
    {
        NaturalOrder? own = NaturalOrder.Of(column, values);
        if (own is { IsCertain: true })
        {
            return own;
        }

        string[] words = Array.ConvertAll(values, value => value.Key);
        IEnumerable<string[]> known = declared.Concat(_scales).Concat(_scales.Select(scale => Extend(scale, words)));
        if (known.FirstOrDefault(scale => words.All(scale.Contains)) is { } shared)
        {
            return new([.. values.OrderBy(value => Array.IndexOf(shared, value.Key))], OrderBasis.Labels);
        }

        return InData(column) is { IsTrusted: true } found && found.Arrange(values) is { } levels
            ? new(levels, OrderBasis.Data)
            : own ?? AroundNonAnswers(column, values);
    }

    /// <summary>Whether labels with no known order are still evidently meant to have one.</summary>
    public bool LooksLikeScale(Column column, DistinctValue[] values)
    {
        // Chinese and Japanese have no spaces between their words.
        static bool AreKin(DistinctValue one, DistinctValue other) =>
            NonAnswers.WordsOf(one).Intersect(NonAnswers.WordsOf(other)).Any()
            || (other.Words is [>= '\u3000', ..] && one.Words.Contains(other.Words, StringComparison.Ordinal));
        bool IsGraded(DistinctValue value) =>
            value.Words.Any(char.IsAsciiDigit)
            || values.Any(other => other != value && (AreKin(value, other) || AreKin(other, value)));

        return InData(column) is { Columns.Length: > 1 }
            || NaturalOrder.IsHiddenByNonAnswers(values)
            || AnswerScales.Guess(values) is not null
            || values.Any(value => value.IsNumber || TwoLabels.IsNo(value.Words))
            || (2 * values.Count(IsGraded) >= values.Length && !AreTags(values));
    }

    /// <summary>The options that would make a column usable, and words on how far to trust their order.</summary>
    public (string Step, Remedy[] Fixes) Suggest(Column column, DistinctValue[] values)
    {
        bool SpoilsAScale(DistinctValue value) =>
            values.Length > 3
            && !TwoLabels.IsNo(value.Words)
            && NaturalOrder.Of([.. values.Except([value])]) is { IsCertain: true, Levels: var rest }
            && (TwoLabels.IsNegated(value.Words) || IsWhole(rest));

        // A scale that other columns show, and that this label would only lengthen.
        bool IsWhole(DistinctValue[] levels) =>
            levels.Length > 3 && _scales.Exists(scale => scale.SequenceEqual(levels.Select(level => level.Words)));

        // "Did not use" is no grade of quality, but "I don't use it" is the lowest frequency.
        DistinctValue[] unsure = Array.FindAll(values, SpoilsAScale);
        DistinctValue[] missing = [.. values.Where(NonAnswers.IsOffScale).Union(unsure)];
        DistinctValue[] answers = values.Length - missing.Length > 1 ? [.. values.Except(missing)] : values;
        (string step, DistinctValue[] levels) =
            Order(column, answers) is { IsCertain: true } order
                ? (
                    unsure.Length == 0 ? "add" : $"check that {Labels.Quote(unsure[0].Name)} is no answer, and add",
                    order.Levels
                )
            : InData(column)?.Arrange(answers) is { } likely
                ? ("check that this order, which the data suggest, rises, and add", likely)
            : ("put this list in order from the lowest, and add", NaturalOrder.Guess(column, answers));
        Remedy fix = NaturalOrder.AsOption(levels);
        return (
            step,
            answers.Length == values.Length ? [fix] : [fix, column.AsMissing(missing.Select(own => own.Name))]
        );
    }

    /// <summary>Such as "C1" and "M2", which name sites or runs.</summary>
    private static bool AreTags(DistinctValue[] values) =>
        values.All(value => value.Words.Length <= 4 && char.IsLetter(value.Words.FirstOrDefault()));

    private static bool IsUnsettled(Column column, NaturalOrder? order) =>
        order is null or { Basis: OrderBasis.Alphabet } or { HasAlphabeticalCodes: true }
        || (order.Basis == OrderBasis.Guess && order.Levels.Length == 2)
        || (column.FactorLevels is not null && order.Basis == OrderBasis.Declared);

    /// <summary>The scale with these words too, if it has some of them and all are then in a certain order.</summary>
    private static string[] Extend(string[] scale, string[] words)
    {
        DistinctValue[] pooled = [.. scale.Union(words).Select(DistinctValue.OfLabel)];
        string[] extended =
            scale.Intersect(words).Any() && NaturalOrder.OfCells(pooled) is { IsCertain: true } order
                ? Array.ConvertAll(order.Levels, level => level.Key)
                : scale;
        return extended.Intersect(scale).SequenceEqual(scale) ? extended : scale;
    }

    /// <summary>"Not sure" stands between the two sides of a scale, and a kept non-answer stands last.</summary>
    private NaturalOrder? AroundNonAnswers(Column column, DistinctValue[] values)
    {
        DistinctValue[] kept = Array.FindAll(values, value =>
            (NonAnswers.Includes(value) || NonAnswers.IsUndecided(value))
            && column.Request.Missing.Keeps(value.Name, value.Number)
        );
        DistinctValue[] middle = [.. values.Except(kept).Where(NonAnswers.IsUndecided).Take(1)];
        DistinctValue[] answers = [.. values.Except(kept).Except(middle)];
        if (
            answers.Length < 2
            || answers.Length == values.Length
            || Order(column, answers) is not { IsCertain: true, Levels: var levels }
        )
        {
            return null;
        }

        int half = levels.Length / 2;
        return middle.Length == 0 || levels.Length == 2 || AnswerScales.LacksOnlyAMiddle(levels)
            ? new([.. levels[..half], .. middle, .. levels[half..], .. kept], OrderBasis.Guess)
            : null;
    }
}
