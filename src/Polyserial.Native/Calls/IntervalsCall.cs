using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>A bootstrap's intervals at any level, from the draws that the host has kept.</summary>
internal static class IntervalsCall
{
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
        double confidence = arguments.Confidence();
        Argument saved = arguments["result"];
        Func<Job, Fields>? again = accelerations is null ? Migration.Resample(saved) : null;
        int resamples = draws.Length / count;

        BootstrapStatistic Summarise(int j) =>
            BootstrapStatistic.FromDraws(
                estimates[j],
                draws.AsMemory(j * resamples, resamples),
                confidence,
                accelerations?[j] is { } known && !double.IsNaN(known) ? known : null,
                drawErrors.Length == 0 ? default : drawErrors.AsMemory(j * resamples, resamples),
                errors?[j]
            );

        return new(job =>
        {
            if (again?.Invoke(job) is { } full)
            {
                (drawErrors, errors) = (full.Grid("draws_se").ByColumn(), full.Numbers("fit_se"));
                accelerations = full.Numbers("acceleration");
            }

            Fields table = BootstrapFigures.OfStatistic.Table([.. Enumerable.Range(0, count).Select(Summarise)]);
            return [.. table.Where(column => column.Name is not ("estimate" or "se" or "bias"))];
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
