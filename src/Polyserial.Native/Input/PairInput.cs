using Polyserial.Engine;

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
        double[] values = x.AsColumn("must hold numbers, since it is the continuous variable.", mayBeEmpty).Doubles();
        var levels = new OrdinalColumn(y, mayBeEmpty);
        if (levels.Codes.Length != values.Length)
        {
            throw y.Fault($"has {levels.Codes.Length} values, but `{x.Name}` has {values.Length}. They must pair up.");
        }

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

    /// <summary>Outside a batch, data that the engine cannot take as given is the caller's error.</summary>
    public static FitResult Accepted(FitResult fit)
    {
        if (fit.Status != FitStatus.InvalidData)
        {
            return fit;
        }

        string reason = fit.CodedWarnings[0].Message;
        string? option = Array.Find(["start", "scores"], name => reason.Contains(name, StringComparison.Ordinal));
        throw new ArgumentException($"{(option is null ? "`x` and `y`" : $"`{option}`")} cannot be used. {reason}");
    }
}
