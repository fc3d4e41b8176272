using Polyserial.Data;

namespace Polyserial.Cli.Analysis;

/// <summary>Gathers the warnings of any number of pairs into as few messages as a reader can take in.</summary>
internal sealed class PairWarnings(bool namesPairs)
{
    private const int MostInFull = 3;
    private const int MostNamed = 8;

    private readonly OrderedDictionary<Phrase, InputWarning> _ofInput = [];
    private readonly OrderedDictionary<string, Kind> _ofFits = [];

    public IEnumerable<string> Messages =>
        InputWarning.Summarise(_ofInput.Values).Select(text => Scope.Fit.Word(text)).Concat(_ofFits.Keys.SelectMany(code => _ofFits[code].Messages(code)));

    public static IEnumerable<string> Of(IEnumerable<PairResult> pairs, bool namesPairs)
    {
        var digest = new PairWarnings(namesPairs);
        pairs.ToList().ForEach(digest.Add);
        return digest.Messages;
    }

    public void Add(PairResult pair)
    {
        foreach (InputWarning warning in pair.Warnings)
        {
            _ofInput.TryAdd(warning.Text, warning);
        }

        foreach (string code in pair.Fits.SelectMany(own => own.Warnings, (_, warning) => warning.Code).Distinct())
        {
            _ofFits.TryAdd(code, new Kind());
            Kind kind = _ofFits[code];
            if (++kind.Count <= MostInFull)
            {
                kind.InFull.Add([.. MessagesOf(pair, code)]);
            }

            // What is said of x alone comes again with each y.
            string subject = code.EndsWith("_x", StringComparison.Ordinal) ? pair.X : pair.Title;
            if (kind.Subjects.Count <= MostNamed && !kind.Subjects.Contains(subject))
            {
                kind.Subjects.Add(subject);
            }
        }
    }

    /// <summary>Each once, after the names of the fits that it concerns.</summary>
    private IEnumerable<string> MessagesOf(PairResult pair, string code) =>
        from own in pair.Fits
        from warning in own.Warnings
        where warning.Code == code
        group own.Label by warning.Message into labels
        select (namesPairs ? pair.Title + ": " : "")
            + (labels.Count() == pair.Fits.Length ? "" : string.Join("; ", labels) + ": ")
            + labels.Key;

    private sealed class Kind
    {
        public int Count { get; set; }

        public List<string[]> InFull { get; } = [];

        public List<string> Subjects { get; } = [];

        public IEnumerable<string> Messages(string code) =>
            Count <= MostInFull
                ? InFull.SelectMany(messages => messages)
                :
                [
                    $"{InFull[0][0]} In all, {Count} pairs have this kind of warning, {code}: "
                        + Labels.List(Subjects.Take(MostNamed))
                        + (Subjects.Count > MostNamed ? " and others. " : ". ")
                        + "Each has its own figures in the output of --format csv or json.",
                ];
    }
}
