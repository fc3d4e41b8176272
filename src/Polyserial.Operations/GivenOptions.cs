namespace Polyserial.Operations;

/// <summary>
/// The options of one call, as a front end received them. It checks only their types, since Engine checks their values.
/// A reader returns null for an option that was not given.
/// </summary>
internal abstract class GivenOptions
{
    public abstract bool Has(Setting option);

    public abstract bool IsNumeric(Setting option);

    public abstract double[]? Numbers(Setting option);

    public abstract string[]? Words(Setting option);

    public abstract long? Whole(Setting option);

    public abstract bool? Switch(Setting option);

    public double? Number(Setting option) =>
        Numbers(option) switch
        {
            null => null,
            [double value] => value,
            _ => throw BadArgument.Of($"{option} must be one number. Write decimals with a point, as in 0.5."),
        };

    public string? Word(Setting option) =>
        Words(option) switch
        {
            null => null,
            [string word] => word,
            _ => throw BadArgument.Of($"{option} must be one value here."),
        };

    public int? Count(Setting option) =>
        Whole(option) switch
        {
            null => null,
            >= int.MinValue and <= int.MaxValue and long count => (int)count,
            long count => throw BadArgument.Of($"{option} is {count}, which is far out of range."),
        };

    /// <summary>One value of an enum, spelled as in <c>nelder-mead</c>, in any case.</summary>
    public T? Choice<T>(Setting option)
        where T : struct, Enum =>
        Word(option) is { } word ? EnumNames.ParseChoice<T>(word) ?? throw NoChoice<T>(option, word) : null;

    private static ArgumentException NoChoice<T>(Setting option, string word)
        where T : struct, Enum =>
        BadArgument.Of($"{option} must be one of {string.Join(", ", EnumNames.Choices<T>())}, not '{word}'.");
}
