namespace Polyserial.Messages;

/// <summary>Something that the reader of a result should know.</summary>
/// <param name="Code">Its kind, such as <c>second_minimum</c>. A code keeps its meaning in every release.</param>
/// <param name="Text">The evidence and a next step, with the options and remedies as data.</param>
public sealed record Warning(string Code, Phrase Text)
{
    /// <summary>The evidence and a next step, in words that may change between releases.</summary>
    public string Message => Text.ToString();

    /// <summary>In a matrix, the indexes of all pairs that it concerns. The text names only the first few.</summary>
    public IReadOnlyList<int> Pairs { get; internal init; } = [];

    /// <summary>In a matrix, the indexes of all columns that it concerns on their own.</summary>
    public IReadOnlyList<int> Columns { get; internal init; } = [];

    /// <summary>Its part in one warning for many columns of a table, if it can have one.</summary>
    internal WarningShare? Share { get; init; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}

/// <summary>The parts of "In 3 columns, FINDING: 'COLUMN' (EVIDENCE), ... STEP: FIXES".</summary>
internal sealed record WarningShare(Phrase Finding, string Column, string Evidence, Phrase Step, params Remedy[] Fixes);
