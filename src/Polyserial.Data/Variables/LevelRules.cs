using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Applies <c>--levels</c> and <c>--merge-levels</c> where they fit, and sees that each is used.</summary>
internal sealed class LevelRules(VariableOptions options, ColumnNames names, MissingOption missing)
{
    private readonly LevelList[] _orders = Parse(Setting.Levels, options.Levels, options, names, missing);
    private readonly LevelList[] _merges = Parse(Setting.MergeLevels, options.Merges, options, names, missing);

    public ScaleBook Scales =>
        field ??= new([.. _orders.Select(list => Array.ConvertAll(list.Levels, own => own.Key))]);

    /// <summary>Whether a list covers these values, or is meant for their column.</summary>
    public bool Declares(Column column, DistinctValue[] values) =>
        For(column, _orders).Any(list => list.Column is not null || Outside(values, list.Levels).Length == 0);

    public bool AreNone => _orders.Length + _merges.Length == 0;

    /// <summary>Whether a list for the column names this value as a level.</summary>
    public bool Lists(Column column, DistinctValue value) =>
        For(column, [.. _orders, .. _merges]).Any(list => IndexIn(list.Levels, value) >= 0);

    public OrdinalVariable Apply(Column column, DistinctValues categories)
    {
        DistinctValue[] values = categories.Values;
        LevelList? declared = For(column, _orders).FirstOrDefault(list => Outside(values, list.Levels).Length == 0);
        declared?.IsUsed = true;
        List<Warning> warnings = [.. column.Doubts];
        NaturalOrder order = declared is null
            ? Undeclared(column, categories, warnings)
            : new(declared.Levels, OrderBasis.Declared);
        Warning? doubt = new OrderDoubts(Scales, column, order, isListed: declared is not null).Find();
        warnings.AddRange(doubt is null ? [] : [doubt]);
        warnings.AddRange(values is [var only] ? SuspectCodes.AmongBlanks(column, only) : []);
        int[] positions = Merge(column, order.Levels, out string[] merged);
        DistinctValues.Recode(
            categories.Codes,
            Array.ConvertAll(values, value => positions[IndexIn(order.Levels, value)])
        );
        return new(column.Name, merged, categories.Codes, order.Basis, warnings);
    }

    public void CheckAllUsed()
    {
        if (Array.Find(_orders, list => !list.IsUsed) is { } unused)
        {
            string reason = unused.Misfit is null ? "" : $": {unused.Misfit}";
            throw new InputException(
                $"{Setting.Levels} {Names(unused.Levels)} applies to no y column{reason}. "
                    + $"List every level, and declare missing values with {Setting.Missing}."
            );
        }

        if (Array.Find(_merges, list => !list.IsUsed) is { } unmerged)
        {
            throw new InputException(
                $"{Setting.MergeLevels}: no y column has all of the levels {Names(unmerged.Levels)}. "
                    + $"Check their spelling."
            );
        }
    }

    /// <summary>Lists for one column come first.</summary>
    private static LevelList[] Parse(
        Setting option,
        string[] typed,
        VariableOptions options,
        ColumnNames names,
        MissingOption missing
    )
    {
        const string Hint = @" Separate levels with commas; write \, for a comma within one.";
        LevelList Typed(string text)
        {
            // "1=never" is a label, even where a column is named 1.
            string[] items = CommaList.Split(text);
            bool isLabel = CodedLabel.Of(items[0]) is not null && items[^1].Contains('=');
            (int? column, string first) = isLabel ? (null, items[0]) : names.SplitOff(items[0], option);
            return new(Checked(option, [first, .. items[1..]], missing, Hint), column);
        }

        LevelList Given(ValueList list) =>
            new(Checked(option, list.Items, missing, ""), list.Column is null ? null : names.Find(list.Column, option));

        IEnumerable<LevelList> given = options.Lists.Where(list => list.Option == option).Select(Given);
        return [.. typed.Select(Typed).Concat(given).OrderBy(list => list.Column is null)];
    }

    private static DistinctValue[] Checked(Setting option, string[] items, MissingOption missing, string hint)
    {
        if (Array.Find(items, level => level.Length > 0 && missing.Hides(level)) is { } lost)
        {
            throw new InputException($"{option} lists '{lost}', which is read as a missing value. Leave it out.");
        }

        DistinctValue[] levels = Array.ConvertAll(items, DistinctValue.Parse);
        string? fault =
            levels.Length is < 2 or > Limits.Levels ? $"takes 2 to {Limits.Levels} levels"
            : items.Contains("") ? "has an empty item"
            : levels.DistinctBy(level => level.Key).Count() < levels.Length ? "names a level twice"
            : null;
        if (fault is not null)
        {
            throw new InputException($"{option} {fault}: {Labels.List(items)}.{hint}");
        }

        return levels;
    }

    private static IEnumerable<LevelList> For(Column column, LevelList[] lists) =>
        lists.Where(list => (list.Column ?? column.Request.Index) == column.Request.Index);

    /// <summary>A labelled number may be listed by either.</summary>
    private static int IndexIn(DistinctValue[] order, DistinctValue value) =>
        Array.FindIndex(order, level => level.Key == value.Key) is >= 0 and int same ? same
        : Array.FindIndex(order, level => (level.HasLabel || value.HasLabel) && level.Words == value.Words);

    private static DistinctValue[] Outside(DistinctValue[] values, DistinctValue[] order) =>
        Array.FindAll(values, value => IndexIn(order, value) < 0);

    private static string Names(DistinctValue[] values) => Labels.List(values.Select(value => value.Name));

    private NaturalOrder Undeclared(Column column, DistinctValues categories, List<Warning> warnings)
    {
        DistinctValue[] values = categories.Values;
        if (column.StoredOrder is null && column.Texts.Count > 0 && ListLabels.Judge(values) is { } lists)
        {
            throw column.Error(lists.Predicate);
        }

        string? misfit = NoteMisfits(column, categories);
        if (Scales.Order(column, values) is not { } order)
        {
            Phrase unused = misfit is null ? "" : Phrase.From($"{Setting.Levels} does not fit: {misfit}. ");
            (string step, Remedy[] fixes) = Scales.Suggest(column, values);
            Phrase reason = $"has labels with no known order: {Names(values)}. {unused}To use it, {step}";
            throw column.Error(reason.WithFix(fixes));
        }

        if (misfit is not null)
        {
            Phrase finding = $"{Setting.Levels} lists some of the levels but not all, and is not applied";
            const string Step = "If it is meant for them, list every level";
            WarningShare share = new(finding, column.Name, Names(order.Levels), Step);
            warnings.Add("levels_not_applied", $"{Setting.Levels} is not applied: {misfit}.", share);
        }

        int[] counts = Array.ConvertAll(order.Levels, level => categories.Counts[Array.IndexOf(values, level)]);
        warnings.AddRange(SuspectCodes.AmongLevels(column, order, counts));
        return order;
    }

    /// <summary>Notes why each list does not fit, and returns the reason for one that was probably meant to.</summary>
    private string? NoteMisfits(Column column, DistinctValues categories)
    {
        string? nearMiss = null;
        foreach (LevelList list in For(column, _orders))
        {
            DistinctValue[] outside = Outside(categories.Values, list.Levels);
            int row = Array.IndexOf(categories.Codes, Array.IndexOf(categories.Values, outside[0]));
            string misfit =
                $"it lacks {Names(outside)} of column {Labels.Quote(column.Name)}, "
                + $"as in {column.Places.Describe(row)}";
            list.Misfit ??= misfit;
            if (outside.Length < categories.Values.Length)
            {
                list.Misfit = misfit;
                nearMiss = misfit;
            }
        }

        return nearMiss;
    }

    /// <summary>Returns each level's position after merging.</summary>
    private int[] Merge(Column column, DistinctValue[] order, out string[] mergedNames)
    {
        bool[] joinsPrevious = new bool[order.Length];
        foreach (LevelList merge in For(column, _merges).Where(merge => Outside(merge.Levels, order).Length == 0))
        {
            int[] places = Array.ConvertAll(merge.Levels, level => IndexIn(order, level));
            Array.Sort(places);
            if (places[^1] - places[0] >= places.Length)
            {
                throw column.Error(
                    $"has the levels {Names(order)}, so {Names(merge.Levels)} are not neighbours. "
                        + $"{Setting.MergeLevels} joins neighbours only."
                );
            }

            joinsPrevious.AsSpan(places[0] + 1, places.Length - 1).Fill(true);
            merge.IsUsed = true;
        }

        var merged = new List<string>();
        int[] positions = new int[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            if (joinsPrevious[i])
            {
                merged[^1] += "+" + order[i].Name;
            }
            else
            {
                merged.Add(order[i].Name);
            }

            positions[i] = merged.Count - 1;
        }

        mergedNames = [.. merged];
        return positions;
    }

    private sealed record LevelList(DistinctValue[] Levels, int? Column)
    {
        public bool IsUsed { get; set; }

        /// <summary>Why it does not fit a column.</summary>
        public string? Misfit { get; set; }
    }
}
