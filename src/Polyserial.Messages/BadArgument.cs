using System.Runtime.CompilerServices;

namespace Polyserial.Messages;

/// <summary>Errors for what a caller asked for. <see cref="Phrase.Of"/> gives a front end their reason.</summary>
internal static class BadArgument
{
    public static ArgumentException Of(Phrase reason) => reason.AttachTo(new ArgumentException(reason.ToString()));

    public static void ThrowIf(bool isWrong, [InterpolatedStringHandlerArgument(nameof(isWrong))] Phrase reason)
    {
        if (isWrong)
        {
            throw Of(reason);
        }
    }

    public static void ThrowIfUndefined<T>(T value, Setting option)
        where T : struct, Enum => ThrowIf(!Enum.IsDefined(value), $"{option} is {value}, which is none of its values.");

    public static void ThrowIfNoProbability(double value, Setting option, double example)
    {
        // Every interval of a sweep comes here, and wording the message would allocate.
        if (value is not (> 0 and < 1))
        {
            ThrowIf(true, $"{option} must lie between 0 and 1, as in {example}, not {value}.");
        }
    }

    /// <summary>Says which of the caller's values a refusal by the library is about.</summary>
    public static T Blame<T>(Phrase culprit, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (ArgumentException refusal) when (refusal.InnerException is not OutOfMemoryException)
        {
            throw Of(culprit + " cannot be used. " + Phrase.Of(refusal));
        }
    }
}
