namespace Polyserial.Messages;

/// <summary>A way out of a warning or an error: an option, and what to give it.</summary>
public sealed class Remedy
{
    private Remedy(Setting option, IEnumerable<string> values)
    {
        Option = option;
        Values = [.. values];
    }

    /// <summary>The option to set.</summary>
    public Setting Option { get; }

    /// <summary>Its values, spelled as in <c>normal-scores</c>. There are none where the user must choose.</summary>
    public IReadOnlyList<string> Values { get; }

    /// <summary>The one column that it is for, if any.</summary>
    public string? Column { get; private init; }

    /// <summary>Whether the words before it give the advice, so that it follows them in brackets.</summary>
    internal bool IsAside { get; private init; }

    /// <summary>The option and its values.</summary>
    public override string ToString() => Values.Count == 0 ? $"{Option}" : $"{Option} = {string.Join(", ", Values)}";

    internal static Remedy Use(Setting option, params IEnumerable<string> values) => new(option, values);

    internal static Remedy Aside(Setting option, params IEnumerable<string> values) =>
        new(option, values) { IsAside = true };

    internal Remedy For(string? column) => new(Option, Values) { Column = column, IsAside = IsAside };
}
