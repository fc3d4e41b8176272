namespace Polyserial.Messages;

/// <summary>The one rule on kinds of weight, for the library and for whatever reads weights on its behalf.</summary>
internal static class Weighting
{
    /// <summary>Why these cannot be given together; null where they can.</summary>
    public static Phrase? Conflict(bool hasFrequencies, bool hasSamplingWeights) =>
        hasFrequencies && hasSamplingWeights
            ? Phrase.From($"{Setting.Frequencies} and {Setting.SamplingWeights} cannot be combined. Choose one.")
            : null;

    public static void ThrowIfConflict(bool hasFrequencies, bool hasSamplingWeights)
    {
        if (Conflict(hasFrequencies, hasSamplingWeights) is { } reason)
        {
            throw BadArgument.Of(reason);
        }
    }
}
