namespace Polyserial.Messages;

/// <summary>Gathers the warnings of any number of pairs, groups or fits into as few as a reader can take in.</summary>
/// <param name="plural">What has the warnings, as in "pairs".</param>
/// <param name="mostInFull">Where more than so many share a code, the first speaks for all.</param>
/// <param name="whereToLook">A sentence that says where each has its own figures, with a space after it.</param>
internal sealed class WarningDigest(string plural, int mostInFull, Phrase whereToLook)
{
    private const int MostNamed = 6;

    private readonly OrderedDictionary<string, Kind> _kinds = [];

    public IEnumerable<Warning> Warnings =>
        _kinds.SelectMany(kind => TextsOf(kind.Key, kind.Value), (kind, text) => new Warning(kind.Key, text));

    /// <summary>Counts one more that has this code.</summary>
    /// <param name="code">The code.</param>
    /// <param name="subject">Its name in a list; null where they need none.</param>
    /// <param name="texts">What is said of it, its name included. It is read only for the first few.</param>
    public void Add(string code, string? subject, IEnumerable<Phrase> texts)
    {
        if (!_kinds.TryGetValue(code, out Kind? kind))
        {
            kind = new();
            _kinds.Add(code, kind);
        }

        kind.Count++;
        if (kind.Count <= mostInFull)
        {
            kind.InFull.AddRange(texts);
        }

        if (subject is not null && kind.Subjects.Count <= MostNamed && !kind.Subjects.Contains(subject))
        {
            kind.Subjects.Add(subject);
        }
    }

    private List<Phrase> TextsOf(string code, Kind kind)
    {
        if (kind.Count <= mostInFull)
        {
            return kind.InFull;
        }

        string names = kind.Subjects.Count == 0 ? "" : ": " + string.Join(", ", kind.Subjects.Take(MostNamed));
        string more = kind.Subjects.Count > MostNamed ? " and others" : "";
        return [$"{kind.Count} {plural} have '{code}'{names}{more}. {whereToLook}" + kind.InFull[0]];
    }

    private sealed class Kind
    {
        public int Count { get; set; }

        public List<Phrase> InFull { get; } = [];

        public List<string> Subjects { get; } = [];
    }
}
