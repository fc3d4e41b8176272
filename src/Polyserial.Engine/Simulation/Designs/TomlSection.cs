namespace Polyserial.Engine.Simulation.Designs;

/// <summary>A TOML table whose keys are all checked, so that a typo is never ignored.</summary>
internal sealed record TomlSection(IReadOnlyList<TomlNode> Entries, int Line)
{
    public TomlNode? this[string key] => Entries.FirstOrDefault(entry => entry.Key == key);

    /// <param name="keys">The table's own.</param>
    /// <param name="place">What the table is.</param>
    /// <param name="outerKeys">Those that belong above it, which TOML gives to the table that they follow.</param>
    public void AllowOnly(string[] keys, string place, string[]? outerKeys = null)
    {
        Refuse((outerKeys ?? []).Except(keys), $"stands inside the table of {place}. Move it above the first table.");
        if (Entries.FirstOrDefault(entry => !keys.Contains(entry.Key)) is { } unknown)
        {
            throw unknown.Fault(
                $"is not a key of {place}. Did you mean '{Spelling.Nearest(unknown.Key, keys, 1).First()}'? "
                    + $"The keys are: {string.Join(", ", keys)}."
            );
        }
    }

    /// <summary>Complains of the key if it is there.</summary>
    public void Refuse(string key, string complaint) => Refuse([key], complaint);

    public void Refuse(IEnumerable<string> keys, string complaint)
    {
        if (Entries.FirstOrDefault(entry => keys.Contains(entry.Key)) is { } found)
        {
            throw found.Fault(complaint);
        }
    }

    public double[] Numbers(string key, Func<double, bool> isValid, string wanted, double absent) =>
        Factor(key, node => node.Number(isValid, wanted), absent);

    public T[] Choices<T>(string key, T absent)
        where T : struct, Enum => Factor(key, node => node.Choice<T>(), absent);

    /// <summary>A factor's values, or its default where the key is absent.</summary>
    public T[] Factor<T>(string key, Func<TomlNode, T> read, params T[] absent) =>
        this[key] is { } node ? Distinct(node, [.. node.Items().Select(read)], EqualityComparer<T>.Default) : absent;

    /// <summary>The values of a factor whose one value is a list of numbers.</summary>
    public double[][] ListFactor(string key, Func<TomlNode, double[]> read, double[] absent) =>
        this[key] is { } node
            ? Distinct(
                node,
                [.. node.Lists().Select(read)],
                EqualityComparer<double[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), list => list.Length)
            )
            : [absent];

    public static T[] Distinct<T>(TomlNode node, T[] values, IEqualityComparer<T> comparer) =>
        values.Distinct(comparer).Count() == values.Length
            ? values
            : throw node.Fault("holds a value twice. Remove one.");
}
