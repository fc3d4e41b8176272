namespace Polyserial.Data.Tables.Formats;

/// <summary>Libraries meet a damaged file with exceptions of any type; users get one plain message.</summary>
internal static class ForeignFormat
{
    public static T Guard<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (InputException or OperationCanceledException))
        {
            throw new InputException(
                $"The input cannot be read as {format}: it is damaged, cut short, protected by a password or uses a "
                    + $"feature that is not supported ({Cause(failure)}). Save it again, or export it as CSV."
            );
        }
    }

    public static string Cause(Exception failure) =>
        Labels.Shorten(failure.GetBaseException().Message.ReplaceLineEndings(" "), 200).TrimEnd('.');
}
