using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Finds the order of labels from the data. That is statistics, so a front end lends it from Engine.</summary>
/// <param name="labelCount">How many labels there are.</param>
/// <param name="columns">Each row's label from 0, or -1, in each column that has these labels.</param>
/// <param name="others">The same for columns whose levels are in order.</param>
internal delegate (int[] Order, bool IsLikely, bool IsTrusted) OrderFinder(
    int labelCount,
    IReadOnlyList<int[]> columns,
    IReadOnlyList<int[]> others
);

/// <summary>What the data show of the order of some columns' labels.</summary>
/// <param name="Columns">The names of the columns that share them.</param>
/// <param name="Levels">The labels from the lowest; none where the data show nothing.</param>
/// <param name="IsTrusted">Whether that order may be used, and not only suggested.</param>
/// <param name="IsDirectionKnown">Whether the words say which end is high.</param>
internal sealed record OrderInData(string[] Columns, DistinctValue[] Levels, bool IsTrusted, bool IsDirectionKnown)
{
    /// <summary>Null unless it has them all.</summary>
    public DistinctValue[]? Arrange(DistinctValue[] values) =>
        Array.TrueForAll(values, value => PlaceOf(value) >= 0) ? [.. values.OrderBy(PlaceOf)] : null;

    private int PlaceOf(DistinctValue value) => Array.FindIndex(Levels, level => level.Words == value.Words);
}

/// <summary>Gathers the columns that share their labels, and asks the data for the order of those.</summary>
internal sealed class SharedLabels
{
    /// <summary>The data cannot place a label with fewer rows, which may well be a slip of typing.</summary>
    private const int LeastRows = 3;

    private readonly List<(Column Column, DistinctValues Values)> _members = [];
    private readonly HashSet<string> _words = [];

    /// <summary>What the data show, by the index of each column.</summary>
    /// <param name="columns">Those whose order is wanted.</param>
    /// <param name="known">The variables so far, which serve as evidence too.</param>
    /// <param name="find">Null where there is none.</param>
    public static Dictionary<int, OrderInData> Order(
        List<Column> columns,
        IEnumerable<Variable> known,
        OrderFinder? find
    )
    {
        Dictionary<int, OrderInData> found = [];
        List<int[]>? others = null;
        foreach (SharedLabels scale in Gather(columns).OrderByDescending(scale => scale._members.Count))
        {
            others ??=
            [
                .. known.Select(own =>
                    (own as OrdinalVariable)?.Codes ?? QuantileLevels.Of(((ContinuousVariable)own).Values).Codes
                ),
            ];
            OrderInData order = scale.Order(others, find);
            scale._members.ForEach(member => found[member.Column.Request.Index] = order);
        }

        return found;
    }

    /// <summary>A column joins a scale that has over two thirds of its labels: some may be unused so far.</summary>
    private static List<SharedLabels> Gather(List<Column> columns)
    {
        List<SharedLabels> scales = [];
        foreach (
            (Column column, DistinctValues values) in columns
                .Select(column => (column, values: DistinctValues.Of(column, Limits.Levels)!))
                .OrderByDescending(own => own.values.Values.Length)
        )
        {
            string[] words =
            [
                .. values.Values.Where(value => !NonAnswers.IsOffScale(value)).Select(value => value.Words),
            ];
            SharedLabels? scale = scales.Find(own => 3 * words.Count(own._words.Contains) > 2 * words.Length);
            scales.AddRange(scale is null ? [scale = new()] : []);
            scale._members.Add((column, values));
            scale._words.UnionWith(words);
        }

        return scales;
    }

    /// <summary>Adds the columns to the others where their order is likely.</summary>
    private OrderInData Order(List<int[]> others, OrderFinder? find)
    {
        int RowsOf(string word) =>
            _members.Sum(own => own.Values.Counts.Where((_, i) => own.Values.Values[i].Words == word).Sum());
        List<int[]> Coded(string[] labels) =>
            _members.ConvertAll(own =>
            {
                int[] codes = [.. own.Values.Codes];
                DistinctValues.Recode(codes, [.. own.Values.Values.Select(value => labels.IndexOf(value.Words))]);
                return codes;
            });

        string[] names = [.. _members.OrderBy(own => own.Column.Request.Index).Select(own => own.Column.Name)];
        string[] words = [.. _words.Where(word => RowsOf(word) >= LeastRows).Order(StringComparer.Ordinal)];
        if (
            words.Length is < 3 or > KindInference.MostOrdinalLevels
            || find?.Invoke(words.Length, Coded(words), others) is not (int[] order, true, bool isTrusted)
        )
        {
            return new(names, [], IsTrusted: false, IsDirectionKnown: false);
        }

        words = Array.ConvertAll(order, label => words[label]);
        others.AddRange(Coded(words));
        NaturalOrder? ends = Ends(words, 0) ?? Ends(words, 1);
        bool isReversed = ends is not null && words.IndexOf(ends.Levels[0].Name) > words.IndexOf(ends.Levels[1].Name);
        DistinctValue LevelOf(string word) =>
            _members.SelectMany(own => own.Values.Values).First(value => value.Words == word);

        // Two labels say nothing of the order of three.
        isTrusted &= _members.Count(own => own.Values.Values.Length > 2) > 1;
        IEnumerable<string> rising = isReversed ? words.Reverse() : words;
        return new(names, [.. rising.Select(LevelOf)], isTrusted, ends is { IsCertain: true });
    }

    /// <summary>The order that the words give to two labels so far from either end, if any.</summary>
    private static NaturalOrder? Ends(string[] words, int inward) =>
        2 * inward + 1 < words.Length
        && NaturalOrder.OfCells([DistinctValue.OfLabel(words[inward]), DistinctValue.OfLabel(words[^(inward + 1)])])
            is { Basis: not OrderBasis.Alphabet } order
            ? order
            : null;
}
