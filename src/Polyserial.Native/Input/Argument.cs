using Polyserial.Native.Interop;
using Polyserial.Shared;

namespace Polyserial.Native.Input;

/// <summary>
/// A value from the host. Arguments have the same names in R, Python and C, so each is checked here, once. A reader
/// returns null for one that was not given.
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
        Set is not null ? $"Data set {Set + 1} of `{Name}`"
        : Column is not null ? $"Column \"{Column}\" of `{Name}`"
        : $"`{Name}`";

    public ArgumentException Fault(string complaint) => new($"{Title} {complaint}");

    /// <summary>Puts this argument's name before whatever the engine has against it.</summary>
    public T Blame<T>(Func<T> use) => Blame(Title, use);

    public static T Blame<T>(string title, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (ArgumentException refusal) when (refusal.InnerException is not OutOfMemoryException)
        {
            throw new ArgumentException($"{title} cannot be used. {refusal.Message}");
        }
    }

    public double[]? Numbers(string expected = "must hold numbers.", Predicate<double>? isValid = null) =>
        !IsGiven ? null
        : Raw.IsNumeric
        && Raw.Doubles() is { Length: > 0 } values
        && Array.TrueForAll(values, isValid ?? double.IsFinite)
            ? values
        : throw Fault(expected);

    public double? Number(string expected, Predicate<double> isValid) =>
        Numbers(expected, isValid) switch
        {
            null => null,
            [double value] => value,
            _ => throw Fault(expected),
        };

    public double? Share(string example) =>
        IsGiven
            ? Number($"must be one number between 0 and 1, such as {example}.", value => value is > 0 and < 1)
            : null;

    public long? Whole(long least, long most) =>
        IsGiven
            ? (long?)Number($"must be one whole number from {least:N0} to {most:N0}.", value =>
                double.IsInteger(value) && value >= least && value <= most
            )
            : null;

    /// <summary>R's numbers hold whole ones exactly only to 2⁵³.</summary>
    public long? Seed() => Raw is { Type: RawType.Int64, Length: 1 } ? Raw.As<long>()[0] : Whole(-(1L << 53), 1L << 53);

    public bool? Flag() => Number("must be true or false.", value => value is 0 or 1) is { } flag ? flag == 1 : null;

    public string[]? Words(string expected) =>
        !IsGiven ? null
        : Raw.Type == RawType.Text && Raw.Texts() is var texts && !texts.Contains(null) ? (string[]?)texts!
        : throw Fault(expected);

    public T? Choice<T>()
        where T : struct, Enum =>
        !IsGiven ? null
        : Raw is { Type: RawType.Text, Length: 1 } && Choices<T>.ByName.TryGetValue(Raw.Texts()[0] ?? "", out T value)
            ? value
        : throw Fault($"must be one of {string.Join(", ", Choices<T>.ByName.Keys.Select(name => $"\"{name}\""))}.");

    /// <summary>The value as one column of data. A matrix of several columns is refused, not strung together.</summary>
    public RawValue AsColumn(string expected, bool mayBeEmpty = false) =>
        !Raw.IsNumeric ? throw Fault(expected)
        : Raw.Columns > 1 ? throw Fault($"must be one column, but has {Raw.Columns}.")
        : Raw.Length == 0 && !mayBeEmpty ? throw Fault("is empty.")
        : Raw.Length > Array.MaxLength ? throw Fault("has more than two billion values.")
        : Raw;

    private static class Choices<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> ByName = Enum.GetValues<T>().ToDictionary(EnumNames.ChoiceName);
    }
}
