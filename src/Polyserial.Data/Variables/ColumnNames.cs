using Polyserial.Data.Tables;
using Polyserial.Shared;

namespace Polyserial.Data.Variables;

/// <summary>Gives every column a name of its own, and finds columns by what the user typed.</summary>
internal sealed class ColumnNames
{
    private const int MostListed = 12;

    private readonly IReadOnlyList<string> _header;
    private readonly string[] _names;
    private readonly string[] _keys;

    public ColumnNames(IReadOnlyList<string> header)
    {
        _header = header;
        string[] names = [.. header.Select((name, index) => name.Length > 0 ? name : $"V{index + 1}")];
        HashSet<string> seen = [];
        HashSet<string> repeated = [.. names.Where(name => !seen.Add(name))];
        _names = [.. names.Select((name, index) => repeated.Contains(name) ? $"{name}#{index + 1}" : name)];
        _keys = Array.ConvertAll(names, Labels.Fold);
    }

    public IReadOnlyList<string> All => _names;

    /// <summary>Whether the header names other columns but not this one, as it does for row names.</summary>
    public bool IsUnnamed(int index) => _header[index].Length == 0 && _header.Any(name => name.Length > 0);

    public int[] FindAll(string[] lists, string option)
    {
        var found = new List<int>();
        foreach (string list in lists)
        {
            foreach (string name in Matches(list).Count > 0 ? [list] : CommaList.Split(list))
            {
                int index = Find(name, option);
                found.Add(
                    !found.Contains(index)
                        ? index
                        : throw new InputException($"{option} names {Labels.Quote(_names[index])} twice. Name it once.")
                );
            }
        }

        return [.. found];
    }

    public int Find(string name, string option)
    {
        List<int> matches = Matches(name) is { Count: > 0 } whole ? whole : Matches(name.Replace(@"\,", ","));
        if (matches.Count == 1)
        {
            return matches[0];
        }

        string known =
            matches.Count > 1 ? $"Use one of {Labels.List(matches.Select(index => _names[index]))}."
            : _names.Length <= MostListed
                ? $"The columns are {Labels.List(Spelling.Nearest(name, _names, MostListed))}."
            : $"The nearest are {Labels.List(Spelling.Nearest(name, _names, 3))}.";
        string hint =
            _header.All(given => given.Length == 0)
                ? " The table is read as having no header; if it has one, use --header yes or --skip."
            : _names.Length == 1 ? " If the table has more columns, set --delimiter."
            : _names.Any(other => !System.Text.Ascii.IsValid(other)) ? " If they look wrong, set --encoding."
            : "";
        string cause = matches.Count > 1 ? "more than one column is" : "no column is";
        throw new InputException($"{option}: {cause} named {Labels.Quote(name)}. {known}{hint}");
    }

    private List<int> Matches(string name)
    {
        string key = Labels.Fold(name);
        List<int> Where(Func<string, bool> fits) => [.. Enumerable.Range(0, _keys.Length).Where(i => fits(_keys[i]))];
        return Array.IndexOf(_names, name.Trim()) is >= 0 and int exact ? [exact]
            : Where(other => other == key) is { Count: > 0 } folded ? folded
            : Where(other => Words(other) == Words(key));
    }

    // Programs turn the spaces in a name into points or underscores.
    private static string Words(string key) => key.Replace('_', ' ').Replace('.', ' ');
}
