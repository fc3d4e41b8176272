using System.Globalization;
using Polyserial.Data;
using Polyserial.Data.Levels;
using Polyserial.Data.Variables;
using Polyserial.Engine;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Input;

/// <summary>The host's x and y, and where to find the other arguments that belong to their rows.</summary>
internal sealed record HostPair(Argument X, Argument Y, Func<string, Argument> Find, bool MayBeEmpty = false)
{
    private static readonly string[] Names = ["x", "y"];

    public static HostPair Of(Arguments arguments) => new(arguments["x"], arguments["y"], name => arguments[name]);

    /// <summary>Whether their numbers can be fitted as they are.</summary>
    public static bool IsPlain(Argument x, Argument y) => x.Raw.IsNumeric && new HostColumn(y).IsPlain;

    public static int CountRows(Argument x, Argument y, bool mayBeEmpty)
    {
        int rows = new HostColumn(x).CountRows(mayBeEmpty);
        int levels = new HostColumn(y).CountRows(mayBeEmpty);
        return levels == rows
            ? rows
            : throw y.Fault($"has {levels} values, but `{x.Name}` has {rows}. They must pair up.");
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
        return new(Data(X.Raw.Doubles(), codes, IntegerCodes.Missing, rows, scores, null), null, OrderBasis.Numbers, []);
    }

    public PairInput ByTheRules(ValueList[] lists)
    {
        (TableVariables table, RowFacts rows) = Read(new() { X = ["x"], Y = ["y"], Lists = lists });
        var x = (ContinuousVariable)table.All[0];
        var y = (OrdinalVariable)table.All[1];
        Pair pair = new PairMaker(rows.Design).Make(x, y, table.Groups[0]);
        DataSet data = Data(x.Values, y.Codes, -1, rows, Scores(y.Codes, -1, y.Levels), y.Levels);
        return new(data, y.Levels, y.Basis, [.. table.Warnings, .. pair.CodedWarnings]);
    }

    public (TableVariables Table, RowFacts Rows) Read(VariableOptions options)
    {
        int count = CountRows(X, Y, MayBeEmpty);
        var warnings = new List<InputWarning>();
        var table = new MemoryTable(Names, count, (index, rows) => new HostColumn(index == 0 ? X : Y).Copy(rows), warnings);
        return (new(table, options, warnings), RowFacts.Read(Find, count));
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
            LevelNames = levels?.Index().ToDictionary(),
        };

    /// <summary>Pairs scores with a factor's levels, or with those that were listed, or with those that occur.</summary>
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
        int[]? places =
            labels.Length == scores.Length && inFactor.All(place => place >= 0 && place < scores.Length)
                && inFactor.SequenceEqual(inFactor.Order()) ? inFactor
            : levels?.Length == scores.Length ? occurring
            : occurring.Length == scores.Length ? [.. Enumerable.Range(0, scores.Length)]
            : null;
        return places is null
            ? throw argument.Fault($"has {scores.Length} values, but `y` has {occurring.Length} levels. Give one for each.")
            : occurring.Zip(places, (code, place) => (code, scores[place])).ToDictionary();
    }
}

/// <summary>A copy of a pair, with the names of y's codes where they are not their own, and Data's warnings.</summary>
internal sealed record PairInput(DataSet Data, string[]? Levels, OrderBasis Order, IReadOnlyList<IWarning> Warnings)
{
    /// <summary>Whether it has so few rows and levels that even a hard fit takes only milliseconds.</summary>
    public bool IsSmall =>
        Data.Y.Length <= 10_000 && (Levels is null ? !Data.Y.Span.ContainsAnyExceptInRange(0, 12) : Levels.Length <= 13);

    /// <summary>Whole numbers that are not to be diagnosed have no need of the rules.</summary>
    public static PairInput Read(Arguments arguments, FitChoices choices)
    {
        var pair = HostPair.Of(arguments);
        ValueList[] lists = ValueLists.Read(arguments);
        bool isBare = choices.Options.Diagnose == false && lists.Length == 0 && pair.X.Raw.IsNumeric;
        return isBare && IntegerCodes.AreAll(pair.Y.Raw) ? pair.AsItIs() : pair.ByTheRules(lists);
    }

    /// <summary>Outside a batch, data that the engine cannot take as given is the caller's error.</summary>
    public ShownFit Show(FitResult fit, Transform transform, Syntax syntax)
    {
        if (fit is { Status: FitStatus.InvalidData, CodedWarnings: [{ Text: var reason }, ..] })
        {
            BadArgument.ThrowIf(reason.Options.Any(), reason);
            throw BadArgument.Of($"{Setting.X} and {Setting.Y} cannot be used. {reason}");
        }

        string[] levels = [.. fit.Levels.Select(code => Levels?[code] ?? code.ToString(CultureInfo.InvariantCulture))];
        return new(fit, transform, levels, syntax.Show([.. Warnings, .. fit.CodedWarnings])) { Order = Order.FieldName() };
    }
}
