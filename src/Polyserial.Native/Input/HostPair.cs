using Polyserial.Data.Levels;
using Polyserial.Data.Variables;

namespace Polyserial.Native.Input;

/// <summary>The host's x and y, and where to find the other arguments that belong to their rows.</summary>
internal sealed record HostPair(Argument X, Argument Y, Func<string, Argument> Find, bool MayBeEmpty = false)
{
    private static readonly string[] Names = ["x", "y"];

    // A loop of fits brings the same labels again and again, and judging them takes longer than a small fit.
    private static QuietFactor? _lastQuietFactor;

    public static HostPair Of(Arguments arguments) => new(arguments["x"], arguments["y"], name => arguments[name]);

    /// <summary>Whole numbers that are not to be diagnosed have no need of the rules, unless some are codes.</summary>
    public static PairInput Read(Arguments arguments, FitChoices choices)
    {
        HostPair pair = Of(arguments);
        ValueList[] lists = ValueLists.Read(arguments);
        bool isBare = choices.Options.Diagnose == false && lists.Length == 0 && pair.X.Raw.IsNumeric;
        isBare = isBare && IntegerCodes.Of(pair.Y.Raw) is not null && RowFacts.ArePlain(pair.Find);
        return isBare && !PlainNumbers.HaveCodes(pair.X.Raw.Doubles()) && !PlainNumbers.HaveCodes(pair.Y.Raw.Doubles())
            ? pair.AsItIs()
            : pair.ByTheRules(lists);
    }

    /// <summary>Whether their numbers can be fitted as they are.</summary>
    public static bool IsPlain(Argument x, Argument y) => x.Raw.IsNumeric && new HostColumn(y).IsPlain;

    public static int CountRows(Argument x, Argument y, bool mayBeEmpty)
    {
        int rows = new HostColumn(x).CountRows(mayBeEmpty);
        int levels = new HostColumn(y).CountRows(mayBeEmpty);
        if (levels != rows)
        {
            throw y.Fault($"has {levels} values, but `{x.Name}` has {rows}. They must pair up.");
        }

        return rows;
    }

    /// <summary>A plain pair alone, as columns that are copied when they are read.</summary>
    public static DataSet Defer(Job job, DataSets xs, DataSets ys, int set)
    {
        int rows = CountRows(xs[set], ys[set], mayBeEmpty: true);
        var values = new DeferredColumn<double>(job, xs, set, rows, static (source, target) =>
            source.Raw.CopyTo(target)
        );
        var codes = new DeferredColumn<int>(job, ys, set, rows, static (source, target) =>
            new HostColumn(source).WriteCodes(target)
        );
        return new(values.Memory, codes.Memory) { MissingLevel = IntegerCodes.Missing };
    }

    /// <summary>A plain pair without Data's rules, which then give no warnings and no names to the levels.</summary>
    public PairInput AsItIs()
    {
        int[] codes = GC.AllocateUninitializedArray<int>(CountRows(X, Y, MayBeEmpty));
        new HostColumn(Y).WriteCodes(codes);
        var rows = RowFacts.Read(Find, codes.Length);
        Dictionary<int, double>? scores = Scores(codes, IntegerCodes.Missing, levels: null);
        DataSet data = Data(X.Raw.Doubles(), codes, IntegerCodes.Missing, rows, scores, levels: null);
        return new(data, Levels: null, OrderBasis.Numbers, []);
    }

    public PairInput ByTheRules(ValueList[] lists)
    {
        int count = CountRows(X, Y, MayBeEmpty);
        RowFacts? plainRows = PlainRows(count, lists);
        PairInput Of(double[] x, OrdinalVariable y, RowFacts rows, IReadOnlyList<Warning> warnings) =>
            new(Data(x, y.Codes, -1, rows, Scores(y.Codes, -1, y.Levels), y.Levels), y.Levels, y.Basis, warnings);

        bool isSimple = plainRows is { Weights: null } && (lists.Length == 0 || lists == ValueLists.KeepAll);
        double[]? numbers = isSimple && X.Raw.IsNumeric ? X.Raw.Doubles() : null;
        if (numbers is not null && QuietLevels(numbers) is { } plain && PlainNumbers.AreMeasurements(numbers))
        {
            return Of(numbers, plain, plainRows!, []);
        }

        TableVariables table = Read(count, new() { X = ["x"], Y = ["y"], Lists = lists }, plainRows);
        var measured = (ContinuousVariable)table.All[0];
        var ordinal = (OrdinalVariable)table.All[1];
        var column = new HostColumn(Y);
        if (isSimple && ordinal.Warnings.Count == 0 && column.FactorLabels.SequenceEqual(ordinal.Levels))
        {
            _lastQuietFactor = new(ordinal.Levels, column.Use, ordinal.Basis);
        }

        Pair pair = new PairMaker(plainRows?.Design ?? table.Design).Make(measured, ordinal, table.Groups[0]);
        RowFacts rows = plainRows ?? RowFacts.Of(table.Design, ordinal.Codes);
        return Of(measured.Values, ordinal, rows, [.. table.Warnings, .. pair.CodedWarnings]);
    }

    /// <summary>Both columns as ordinal ones.</summary>
    public OrdinalPair AsOrdinal(ValueList[] lists)
    {
        int count = CountRows(X, Y, MayBeEmpty);
        RowFacts? rows = PlainRows(count, lists);
        OrdinalVariable? Plain(Argument column) =>
            lists.Length == 0 && rows is { Weights: null } && IntegerCodes.Of(column.Raw) is { } codes
                ? PlainNumbers.AsLevels(column.Name, codes, x: null)
                : null;
        if (Plain(X) is { } x && Plain(Y) is { } y)
        {
            return new(x, y, rows!.Design, rows.Clusters, []);
        }

        var options = new VariableOptions { ForColumns = true, Columns = Names, Y = Names, Lists = lists };
        TableVariables table = Read(count, options, rows);
        var group = ColumnGroup.Of(table, table.Groups[0], rows?.Design ?? table.Design);
        var second = (OrdinalVariable)table.All[1];
        rows ??= RowFacts.Of(table.Design, second.Codes);
        Warning[] warnings = [.. table.Warnings, .. group.Warnings];
        return new((OrdinalVariable)table.All[0], second, rows.Design, rows.Clusters, warnings);
    }

    /// <summary>Null where the weights or the clusters need Data's rules.</summary>
    private RowFacts? PlainRows(int count, ValueList[] lists) =>
        !Array.Exists(lists, list => list.Option == Setting.Missing) && RowFacts.ArePlain(Find)
            ? RowFacts.Read(Find, count)
            : null;

    private TableVariables Read(int count, VariableOptions options, RowFacts? plainRows)
    {
        var warnings = new List<Warning>();
        Argument[] pair = [X with { Column = "x" }, Y with { Column = "y" }];
        var columns = new RowColumns(pair, count, plainRows is null ? Find : _ => default, takesNames: false);
        return new(columns.Open(count, job: null, warnings), columns.Complete(options), warnings);
    }

    /// <summary>y, if it is plain numbers, or has every level of the factor that the rules last passed.</summary>
    private OrdinalVariable? QuietLevels(double[] x)
    {
        var column = new HostColumn(Y);
        int[]? codes = IntegerCodes.Of(column.Values.Raw);
        OrdinalVariable? y = codes is null ? null : PlainNumbers.AsLevels("y", codes, x);
        if (y is null || Y.Raw.IsNumeric)
        {
            return y;
        }

        return _lastQuietFactor is { } last
            && (y.Levels[0], y.Levels.Length, column.Use) == ("1", last.Levels.Length, last.Use)
            && column.FactorLabels.SequenceEqual(last.Levels)
            ? y with { Levels = last.Levels, Basis = last.Basis }
            : null;
    }

    private static DataSet Data(
        double[] x,
        int[] y,
        int missing,
        RowFacts rows,
        Dictionary<int, double>? scores,
        string[]? levels
    ) =>
        new(x, y)
        {
            MissingLevel = missing,
            Frequencies = rows.Frequencies,
            SamplingWeights = rows.SamplingWeights,
            Clusters = rows.Clusters,
            Scores = scores,
            LevelNames = levels is null ? null : NamesByCode(levels),
        };

    private static Dictionary<int, string> NamesByCode(string[] levels)
    {
        var names = new Dictionary<int, string>(levels.Length);
        Array.ForEach(levels, level => names.Add(names.Count, level));
        return names;
    }

    /// <summary>Pairs scores with a factor's levels, or with those that were listed, or those that occur.</summary>
    private Dictionary<int, double>? Scores(int[] codes, int missing, string[]? levels)
    {
        Argument argument = Find("scores");
        if (argument.Numbers() is not { } scores)
        {
            return null;
        }

        int[] occurring = [.. codes.Distinct().Where(code => code != missing).Order()];
        string?[] labels = new HostColumn(Y).FactorLabels;
        int[] inFactor = Array.ConvertAll(occurring, code => levels is null ? code - 1 : labels.IndexOf(levels[code]));
        bool followsFactor =
            labels.Length == scores.Length
            && inFactor.All(place => place >= 0 && place < scores.Length)
            && inFactor.SequenceEqual(inFactor.Order());
        int[]? places =
            followsFactor ? inFactor
            : levels?.Length == scores.Length ? occurring
            : occurring.Length == scores.Length ? [.. Enumerable.Range(0, scores.Length)]
            : null;
        if (places is null)
        {
            throw argument.Fault(
                $"has {scores.Length} values, but `y` has {occurring.Length} levels. Give one for each."
            );
        }

        return occurring.Zip(places, (code, place) => (code, scores[place])).ToDictionary();
    }

    private sealed record QuietFactor(string[] Levels, LabelUse Use, OrderBasis Basis);
}
