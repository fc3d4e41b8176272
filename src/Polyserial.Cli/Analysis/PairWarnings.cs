using Polyserial.Data;

namespace Polyserial.Cli.Analysis;

/// <summary>The warnings of a file's pairs, each after the names of the pair and the fits that it concerns.</summary>
internal sealed class PairWarnings(bool namesPairs)
{
    private readonly OrderedDictionary<Phrase, Warning> _ofInput = [];
    private readonly WarningDigest _ofFits = new(
        "pairs",
        mostInFull: 3,
        "Each has its own figures in the output of --format csv or json. "
    );

    public IEnumerable<Phrase> Messages =>
        InputWarnings.Summarise(_ofInput.Values).Concat(_ofFits.Warnings.Select(warning => warning.Text));

    public static IEnumerable<Phrase> Of(IEnumerable<PairResult> pairs, bool namesPairs)
    {
        var warnings = new PairWarnings(namesPairs);
        pairs.ToList().ForEach(warnings.Add);
        return warnings.Messages;
    }

    public void Add(PairResult pair)
    {
        foreach (Warning warning in pair.Warnings)
        {
            _ofInput.TryAdd(warning.Text, warning);
        }

        foreach (string code in pair.Fits.SelectMany(own => own.Warnings, (_, warning) => warning.Code).Distinct())
        {
            // What is said of x alone comes again with each y.
            string subject = code.EndsWith("_x", StringComparison.Ordinal) ? pair.X : pair.Title;
            _ofFits.Add(code, Labels.Quote(subject), TextsOf(pair, code));
        }
    }

    private IEnumerable<Phrase> TextsOf(PairResult pair, string code) =>
        from own in pair.Fits
        from warning in own.Warnings
        where warning.Code == code
        group own.Label by warning.Text into labels
        select (namesPairs ? pair.Title + ": " : "")
            + (labels.Count() == pair.Fits.Length ? "" : string.Join("; ", labels) + ": ")
            + labels.Key;
}
