using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Applies <c>--levels</c> and <c>--merge-levels</c> where they fit, and sees that each is used.</summary>
internal sealed class LevelRules(VariableOptions options, MissingOption missing)
{
    private readonly DistinctValue[][] _orders = Parse(options.Levels, Setting.Levels, missing);
    private readonly DistinctValue[][] _merges = Parse(options.Merges, Setting.MergeLevels, missing);
    private readonly HashSet<DistinctValue[]> _used = [];
    private readonly Dictionary<DistinctValue[], string> _misfits = [];

    public DistinctValue[]? Declared(DistinctValue[] values) =>
        Array.Find(_orders, order => Outside(values, order).Length == 0);

    public OrdinalVariable Apply(Column column, DistinctValues categories)
    {
        DistinctValue[] values = categories.Values;
        DistinctValue[]? declared = Declared(values);
        List<InputWarning> warnings = [.. column.Doubts];
        if (declared is not null)
        {
            _used.Add(declared);
        }
        else if (ListLabels.Judge(values) is { } lists)
        {
            throw column.Error(lists.Predicate);
        }

        string? misfit = declared is null ? NoteMisfits(column, categories) : null;
        NaturalOrder? natural = declared is null
            ? NaturalOrder.Of(values, column.StoredOrder) ?? throw Unordered(column, values, misfit)
            : null;
        DistinctValue[] order = declared ?? natural!.Levels;
        if (misfit is not null)
        {
            Phrase finding = $"{Setting.Levels} lists some of the levels but not all, and is not applied";
            WarningShare share = new(finding, column.Name, Names(order), "If it is meant for them, list every level");
            warnings.Add("levels_not_applied", $"{Setting.Levels} is not applied: {misfit}.", share);
        }

        if (natural is not null)
        {
            warnings.AddRange(SuspectCodes.AmongLevels(column, natural));
            warnings.AddRange(natural.Doubt(column.Name) is { } doubt ? [doubt] : []);
        }

        warnings.AddRange(values is [var only] ? SuspectCodes.AmongBlanks(column, only) : []);
        int[] positions = Merge(column, order, out string[] names);
        DistinctValues.Recode(categories.Codes, Array.ConvertAll(values, value => positions[IndexIn(order, value)]));
        return new OrdinalVariable(column.Name, names, categories.Codes, warnings);
    }

    public void CheckAllUsed()
    {
        if (Array.Find(_orders, order => !_used.Contains(order)) is { } unused)
        {
            string reason = _misfits.TryGetValue(unused, out string? misfit) ? $": {misfit}" : "";
            throw new InputException(
                $"{Setting.Levels} {Names(unused)} applies to no y column{reason}. "
                    + $"List every level, and declare missing values with {Setting.Missing}."
            );
        }

        if (Array.Find(_merges, merge => !_used.Contains(merge)) is { } unmerged)
        {
            throw new InputException(
                $"{Setting.MergeLevels}: no y column has all of the levels {Names(unmerged)}. Check their spelling."
            );
        }
    }

    private static DistinctValue[][] Parse(string[] lists, Setting option, MissingOption missing) =>
        Array.ConvertAll(lists, typed =>
        {
            string[] list = CommaList.Split(typed);
            if (Array.Find(list, level => level.Length > 0 && missing.Hides(level)) is { } lost)
            {
                throw new InputException($"{option} lists '{lost}', which is read as a missing value. Leave it out.");
            }

            DistinctValue[] levels = Array.ConvertAll(list, DistinctValue.Parse);
            string? fault =
                levels.Length is < 2 or > Limits.Levels ? $"takes 2 to {Limits.Levels} levels"
                : list.Contains("") ? "has an empty item"
                : levels.DistinctBy(level => level.Key).Count() < levels.Length ? "names a level twice"
                : null;
            return fault is null
                ? levels
                : throw new InputException(
                    $@"{option} {fault}: {Labels.List(list)}. "
                        + $@"Separate levels with commas; write \, for a comma within one."
                );
        });

    private static int IndexIn(DistinctValue[] order, DistinctValue value) =>
        Array.FindIndex(order, level => level.Key == value.Key);

    private static DistinctValue[] Outside(DistinctValue[] values, DistinctValue[] order) =>
        Array.FindAll(values, value => IndexIn(order, value) < 0);

    private static string Names(DistinctValue[] values) => Labels.List(values.Select(value => value.Name));

    private static InputException Unordered(Column column, DistinctValue[] values, string? misfit)
    {
        Phrase unused = misfit is null ? "" : Phrase.From($"{Setting.Levels} does not fit: {misfit}. ");
        Phrase reason =
            $"has labels with no known order: {Names(values)}. {unused}Put them in order from the lowest, and add";
        return column.Error(reason.WithFix(NaturalOrder.Suggest(column, values)));
    }

    /// <summary>Notes why each list does not fit, and returns the reason for one that was probably meant to.</summary>
    private string? NoteMisfits(Column column, DistinctValues categories)
    {
        string? nearMiss = null;
        foreach (DistinctValue[] order in _orders)
        {
            DistinctValue[] outside = Outside(categories.Values, order);
            int row = Array.IndexOf(categories.Codes, Array.IndexOf(categories.Values, outside[0]));
            string misfit =
                $"it lacks {Names(outside)} of column {Labels.Quote(column.Name)}, "
                + $"as in {column.Places.Describe(row)}";
            _misfits.TryAdd(order, misfit);
            if (outside.Length < categories.Values.Length)
            {
                _misfits[order] = misfit;
                nearMiss = misfit;
            }
        }

        return nearMiss;
    }

    /// <summary>Returns each level's position after merging.</summary>
    private int[] Merge(Column column, DistinctValue[] order, out string[] names)
    {
        bool[] joinsPrevious = new bool[order.Length];
        foreach (DistinctValue[] merge in _merges.Where(merge => Outside(merge, order).Length == 0))
        {
            int[] places = Array.ConvertAll(merge, level => IndexIn(order, level));
            Array.Sort(places);
            if (places[^1] - places[0] >= places.Length)
            {
                throw column.Error(
                    $"has the levels {Names(order)}, so {Names(merge)} are not neighbours. "
                        + $"{Setting.MergeLevels} joins neighbours only."
                );
            }

            joinsPrevious.AsSpan(places[0] + 1, places.Length - 1).Fill(true);
            _used.Add(merge);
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

        names = [.. merged];
        return positions;
    }
}
