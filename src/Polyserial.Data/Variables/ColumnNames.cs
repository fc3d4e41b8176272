using System.Globalization;
using Polyserial.Data.Tables;
using Polyserial.Shared;

namespace Polyserial.Data.Variables;

/// <summary>Gives every column a name of its own, and finds columns by what the user typed.</summary>
internal sealed class ColumnNames
{
    private const int MostListed = 12;
    private const int LongestHandle = 40;

    private readonly IReadOnlyList<string> _header;
    private readonly string[] _names;
    private readonly string[] _keys;
    private ILookup<string, int>? _byPart;

    public ColumnNames(IReadOnlyList<string> header)
    {
        _header = header;
        string[] names = [.. header.Select((name, index) => name.Length > 0 ? name : $"V{index + 1}")];
        HashSet<string> seen = [];
        HashSet<string> repeated = [.. names.Where(name => !seen.Add(name))];
        _names = [.. names.Select((name, index) => repeated.Contains(name) ? $"{name}#{index + 1}" : name)];
        _keys = Array.ConvertAll(names, Labels.Fold);
    }

    /// <summary>Whether they are the names of a table in memory, which need no shorter form and no reading.</summary>
    public bool AreInMemory { get; init; }

    public IReadOnlyList<string> All => _names;

    private ILookup<string, int> ByPart =>
        _byPart ??= _keys
            .SelectMany((key, index) => NameParts.Of(key).Distinct().Select(part => (part, index)))
            .ToLookup(entry => entry.part, entry => entry.index);

    /// <summary>Whether the header names other columns but not this one, as it does for row names.</summary>
    public bool IsUnnamed(int index) => _header[index].Length == 0 && _header.Any(name => name.Length > 0);

    public bool Has(string name) => Matches(name).Count > 0;

    /// <summary>A short way to name a column in any option: its name, its code, or its position.</summary>
    public string Handle(int index)
    {
        static bool IsPlain(string name) =>
            name.Length <= LongestHandle
            && !name.Any(c => c is '=' or ',' || char.IsControl(c) || Labels.IsInvisible(c));

        return AreInMemory || IsPlain(_names[index]) ? _names[index]
            : NameParts.Code(_names[index]) is { } code && IsPlain(code) && Matches(code) is [var only] && only == index
                ? code
            : $"#{index + 1}";
    }

    /// <summary>Takes COL=VALUE apart. A name or a label, such as "9 = refused", may hold an equals sign.</summary>
    public (int? Column, string Value) SplitOff(string item, Setting option)
    {
        int sign = item.IndexOf('=');
        while (sign >= 0 && !Has(item[..sign]))
        {
            sign = item.IndexOf('=', sign + 1);
        }

        return (sign < 0 ? null : Find(item[..sign], option), item[(sign + 1)..].Trim());
    }

    public int[] FindAll(string[] lists, Setting option)
    {
        var found = new List<int>();
        foreach (string list in lists)
        {
            foreach (string name in Has(list) ? [list] : CommaList.Split(list))
            {
                int index = Find(name, option);
                if (found.Contains(index))
                {
                    throw new InputException($"{option} names {Labels.Quote(_names[index])} twice. Name it once.");
                }

                found.Add(index);
            }
        }

        return [.. found];
    }

    public int Find(string name, Setting option)
    {
        List<int> matches = Matches(name) is { Count: > 0 } whole ? whole : Matches(name.Replace(@"\,", ","));
        if (matches.Count == 1)
        {
            return matches[0];
        }

        int[] offered = matches.Count > 1 ? [.. matches] : Nearest(name, _names.Length <= MostListed ? MostListed : 3);
        string cause = matches.Count > 1 ? "more than one column is" : "no column is";
        string known =
            matches.Count > 1 ? "Use one of"
            : _names.Length <= MostListed ? "The columns are"
            : "The nearest are";
        Phrase reason =
            $"{option}: {cause} named {Labels.Quote(name)}. "
            + $"{known} {Labels.List(offered.Select(index => _names[index]))}.{(AreInMemory ? "" : MisreadingHint())}";
        throw new InputException(
            offered.Length == 0 || option is Setting.Missing or Setting.Keep
                ? reason
                : (reason + " For the first, write").WithFix(Remedy.Use(option, Handle(offered[0])))
        );
    }

    private Phrase MisreadingHint()
    {
        if (_header.All(given => given.Length == 0))
        {
            return $" The table is read as having no header; if it has one, use {Remedy.Use(Setting.Header, "yes")} "
                + $"or {Setting.Skip}.";
        }

        return _names.Length == 1 ? Phrase.From($" If the table has more columns, set {Setting.Delimiter}.")
            : _names.All(name => System.Text.Ascii.IsValid(name)) ? ""
            : Phrase.From($" If they look wrong, set {Setting.Encoding}.");
    }

    /// <summary>The names that hold what was typed, and then those with the most similar spelling or part.</summary>
    private int[] Nearest(string name, int count)
    {
        string key = Labels.Fold(name);
        ILookup<string, int> bySpelling = _keys.Index().ToLookup(entry => entry.Item, entry => entry.Index);
        IEnumerable<string> spellings = _keys.Concat(ByPart.Select(part => part.Key));
        return
        [
            .. Enumerable
                .Range(0, key.Length > 2 ? _keys.Length : 0)
                .Where(index => _keys[index].Contains(key, StringComparison.Ordinal))
                .OrderBy(index => _keys[index].IndexOf(key, StringComparison.Ordinal))
                .Union(
                    Spelling
                        .Nearest(key, spellings, int.MaxValue)
                        .SelectMany(near => bySpelling[near].Concat(ByPart[near]))
                )
                .Take(count),
        ];
    }

    private List<int> Matches(string name)
    {
        string key = Labels.Fold(name);
        List<int> Where(Func<string, bool> fits) => [.. Enumerable.Range(0, _keys.Length).Where(i => fits(_keys[i]))];
        return Array.IndexOf(_names, name.Trim()) is >= 0 and int exact ? [exact]
            : Where(other => other == key) is { Count: > 0 } folded ? folded
            : Where(other => other.Length == key.Length && Words(other) == Words(key)) is { Count: > 0 } spaced ? spaced
            : key is ['#', ..]
            && int.TryParse(key[1..], CultureInfo.InvariantCulture, out int place)
            && place >= 1
            && place <= _keys.Length
                ? [place - 1]
            : [.. ByPart[key]];
    }

    // Programs turn the spaces in a name into points or underscores.
    private static string Words(string key) => key.Replace('_', ' ').Replace('.', ' ');
}
