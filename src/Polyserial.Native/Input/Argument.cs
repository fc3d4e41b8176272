namespace Polyserial.Native.Input;

/// <summary>
/// A value from the host. A reader returns null for one that was not given.
/// </summary>
/// <param name="Name">The name by which errors call it.</param>
/// <param name="Raw">The value.</param>
/// <param name="Column">Which column of a table this is.</param>
internal readonly record struct Argument(string Name, RawValue Raw, string? Column = null)
{
    /// <summary>Which data set of a batch this is.</summary>
    public int? Set { get; init; }

    public bool IsGiven => Raw.Type != RawType.None;

    public string Title =>
        Set is not null && Column is not null ? $"Column \"{Column}\" of data set {Set + 1}"
        : Set is not null ? $"Data set {Set + 1} of `{Name}`"
        : Column is not null ? $"Column \"{Column}\" of `{Name}`"
        : $"`{Name}`";

    public ArgumentException Fault(string complaint) => new($"{Title} {complaint}");

    public double[]? Numbers() =>
        !IsGiven ? null
        : Raw.IsNumeric && Raw.Doubles() is { Length: > 0 } values && !Array.Exists(values, double.IsNaN) ? values
        : throw Fault("must hold numbers, none of them missing.");

    public bool? Switch() =>
        !IsGiven ? null
        : Raw is { IsNumeric: true, Length: 1 } && Raw.Doubles() is [0 or 1] and [double value] ? value == 1
        : throw Fault("must be true or false.");

    public string[]? Words(string expected) =>
        !IsGiven ? null
        : Raw.Type == RawType.Text && Raw.Texts() is var texts && !texts.Contains(null) ? (string[]?)texts!
        : throw Fault(expected);

    /// <summary>The value as one column of data. A matrix of several columns is refused, not strung together.</summary>
    public RawValue AsColumn(string expected, bool mayBeEmpty = false, bool mayBeText = false) =>
        !Raw.IsNumeric && !(mayBeText && Raw.Type == RawType.Text) ? throw Fault(expected)
        : Raw.Columns > 1 ? throw Fault($"must be one column, but has {Raw.Columns}.")
        : Raw.Length == 0 && !mayBeEmpty ? throw Fault("is empty.")
        : Raw.Length > Array.MaxLength ? throw Fault("has more than two billion values.")
        : Raw;
}
