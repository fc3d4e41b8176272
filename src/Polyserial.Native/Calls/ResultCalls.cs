using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>The calls that only read a result. They are quick, so the host's memory is there throughout.</summary>
internal static class ResultCalls
{
    private const int MostDigits = 22;

    public static Work Confint(Arguments arguments)
    {
        HostResult result = Required(arguments);
        double confidence = arguments.Confidence();
        return new(_ => KeptIntervals.At(result, confidence), IsQuick: true);
    }

    public static Work Describe(Arguments arguments)
    {
        HostResult result = Required(arguments);
        Argument kind = arguments["kind"],
            digits = arguments["digits"];
        ResultKind chosen =
            EnumNames.ParseChoice<ResultKind>(kind.Words("must be text.")?.FirstOrDefault() ?? "")
            ?? throw kind.Fault($"must be one of {string.Join(", ", EnumNames.Choices<ResultKind>())}.");
        int shown = (digits.Numbers() ?? [4]) is [>= 0 and <= MostDigits and double count]
            ? (int)count
            : throw digits.Fault($"must be one number from 0 to {MostDigits}.");
        return new(_ => Description.Of(chosen, result, shown), IsQuick: true);
    }

    private static HostResult Required(Arguments arguments) =>
        HostResult.Of(arguments) ?? throw arguments["result"].Fault("must be given.");
}
