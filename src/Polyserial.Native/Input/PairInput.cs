using Polyserial.Engine;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Input;

/// <summary>A copy of the host's x and y, with what belongs to their rows.</summary>
internal sealed record PairInput(DataSet Data, OrdinalColumn Y)
{
    public static PairInput Read(Arguments arguments, FitChoices choices) =>
        Read(arguments["x"], arguments["y"], name => arguments[name], choices, mayBeEmpty: false);

    public static PairInput Read(
        Argument x,
        Argument y,
        Func<string, Argument> find,
        FitChoices choices,
        bool mayBeEmpty
    )
    {
        CountRows(x, y, mayBeEmpty);
        double[] values = x.Raw.Doubles();
        OrdinalColumn levels = new(y, mayBeEmpty);
        var rows = RowFacts.Read(find, values.Length);
        var data = new DataSet(values, levels.Codes)
        {
            MissingLevel = OrdinalColumn.Missing,
            Frequencies = rows.Frequencies,
            SamplingWeights = rows.SamplingWeights,
            Clusters = rows.Clusters,
            Scores = levels.Scores(find("scores")),
            LevelNames = choices.Options.Diagnose == true ? levels.Names() : null,
        };
        return new(data, levels);
    }

    /// <summary>x and y alone, as columns that are copied when they are read.</summary>
    public static DataSet Defer(Job job, DataSets xs, DataSets ys, int set)
    {
        int rows = CountRows(xs[set], ys[set], mayBeEmpty: true);
        var values = new DeferredColumn<double>(job, xs, set, rows, static (source, target) =>
            source.Raw.CopyTo(target)
        );
        var codes = new DeferredColumn<int>(job, ys, set, rows, OrdinalColumn.WriteCodes);
        return new(values.Memory, codes.Memory) { MissingLevel = OrdinalColumn.Missing };
    }

    /// <summary>Outside a batch, data that the engine cannot take as given is the caller's error.</summary>
    public ShownFit Show(FitResult fit, Transform transform, Syntax syntax)
    {
        if (fit is { Status: FitStatus.InvalidData, CodedWarnings: [{ Text: var reason }, ..] })
        {
            BadArgument.ThrowIf(reason.Options.Any(), reason);
            throw BadArgument.Of($"{Setting.X} and {Setting.Y} cannot be used. {reason}");
        }

        return new(fit, transform, [.. fit.Levels.Select(Y.Label)], syntax.Show(fit.CodedWarnings));
    }

    private static int CountRows(Argument x, Argument y, bool mayBeEmpty)
    {
        long rows = x.AsColumn("must hold numbers, since it is the continuous variable.", mayBeEmpty).Length;
        long levels = OrdinalColumn.Values(y).AsColumn(OrdinalColumn.Expected, mayBeEmpty).Length;
        return levels == rows
            ? (int)rows
            : throw y.Fault($"has {levels} values, but `{x.Name}` has {rows}. They must pair up.");
    }
}
