using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>The calls on one pair of columns.</summary>
internal static class PairCalls
{
    public static Work Fit(Arguments arguments) => Prepare(arguments, Read(arguments), (fit, stop) => fit.Fit(stop));

    /// <summary>More about a fit: the one in <c>result</c>, or one that is still to make.</summary>
    public static Work OfFit(Arguments arguments, Func<FitOperation, CancellationToken, Fields> report) =>
        Prepare(arguments, HostResult.Of(arguments) is { } result ? KeptPair.Read(result) : Read(arguments), report);

    public static Work Bootstrap(Arguments arguments)
    {
        (PairInput pair, FitChoices choices) = Read(arguments);
        var backend = new BackendChoice(arguments, offersSingle: true);
        var run = BootstrapOperation.Prepare(arguments, pair, choices, backend.Execution, arguments.Syntax.Word);
        return new(job => backend.Report(run(job.Cancellation)));
    }

    public static Work Polychoric(Arguments arguments)
    {
        PolychoricOptions options = arguments.Polychoric();
        using Reply? cells = CountTable.In(arguments) is { } table ? new(CountTable.AsRows(table, arguments)) : null;
        Arguments rows = cells is null ? arguments : new(cells.Record);
        OrdinalPair pair = HostPair.Of(rows).AsOrdinal(ValueLists.Read(arguments));
        Syntax syntax = arguments.Syntax;
        return new(job => PolychoricOperation.Fit(pair, options, syntax.Word, job.Cancellation), pair.IsSmall);
    }

    public static Work Efficiency(Arguments arguments)
    {
        IEnumerable<(double Alpha, double Efficiency)> rows = EfficiencyOperation.Rows(arguments);
        return new(job =>
            EfficiencyOperation.OfRow.Table([.. rows.TakeWhile(_ => !job.Cancellation.IsCancellationRequested)])
        );
    }

    private static (PairInput Pair, FitChoices Choices) Read(Arguments arguments)
    {
        var choices = FitChoices.ForColumns(arguments, isBatch: false);
        return (HostPair.Read(arguments, choices), choices);
    }

    private static Work Prepare(
        Arguments arguments,
        (PairInput Pair, FitChoices Choices) given,
        Func<FitOperation, CancellationToken, Fields> report
    )
    {
        var fit = new FitOperation(given.Pair, given.Choices, Host.Execution(arguments), arguments.Syntax.Word);
        return new(job => report(fit, job.Cancellation), fit.IsQuick);
    }
}
