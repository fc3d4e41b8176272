using Polyserial.Engine;
using Polyserial.Native.Input;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Operations;

/// <summary>A bootstrap's intervals at any level, from the draws that the host has kept.</summary>
internal static class IntervalsOperation
{
    public static readonly (string Name, Func<BootstrapStatistic, Interval?> Read)[] Kinds =
    [
        ("percentile", statistic => statistic.Percentile),
        ("basic", statistic => statistic.Basic),
        ("bca", statistic => statistic.Bca),
        ("studentized", statistic => statistic.Studentized),
    ];

    public static Work Prepare(Arguments arguments)
    {
        Argument given = arguments["draws"];
        int count = Math.Max(given.Raw.Columns, 1);
        double[] draws = given.Raw.IsNumeric ? given.Raw.Doubles() : throw given.Fault("must hold numbers.");
        double[] drawErrors = Read(arguments["draws_se"], draws.Length) ?? [];
        double[] estimates =
            Read(arguments["estimate"], count) ?? throw arguments["estimate"].Fault("must be given with `draws`.");
        double[]? errors = Read(arguments["fit_se"], count);
        double[]? accelerations = Read(arguments["acceleration"], count);
        double confidence = arguments["confidence"].Number("must be one number.", double.IsFinite) ?? 0.95;
        int resamples = draws.Length / count;

        BootstrapStatistic Summarise(int j) =>
            BootstrapStatistic.FromDraws(
                estimates[j],
                draws.AsMemory(j * resamples, resamples),
                confidence,
                accelerations?[j],
                drawErrors.Length == 0 ? default : drawErrors.AsMemory(j * resamples, resamples),
                errors?[j]
            );

        return new(_ =>
        {
            BootstrapStatistic[] statistics = [.. Enumerable.Range(0, count).Select(Summarise)];
            Fields ends = [];
            foreach ((string name, Func<BootstrapStatistic, Interval?> read) in Kinds)
            {
                ends.Add(name + "_lower", Array.ConvertAll(statistics, own => read(own)?.Lower ?? double.NaN));
                ends.Add(name + "_upper", Array.ConvertAll(statistics, own => read(own)?.Upper ?? double.NaN));
            }

            return ends;
        });
    }

    private static double[]? Read(Argument argument, int count)
    {
        if (argument.IsGiven && !(argument.Raw.IsNumeric && argument.Raw.Length == count))
        {
            throw argument.Fault($"must hold {count} numbers, to go with `draws`.");
        }

        return argument.IsGiven ? argument.Raw.Doubles() : null;
    }
}
