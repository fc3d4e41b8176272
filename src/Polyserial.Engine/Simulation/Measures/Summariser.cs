using System.Runtime.ExceptionServices;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>
/// Reads each condition's parts in their one order, so that the summary does not depend on how they were computed.
/// </summary>
internal static class Summariser
{
    public static SweepSummary Summarise(SweepFolder sweep, int threads, CancellationToken cancellation)
    {
        var store = new PartStore(sweep);
        var read = new ConditionSummary[sweep.Design.Conditions.Count];
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
            Parallel.For(0, read.Length, options, i =>
                read[i] = Read(sweep, store, sweep.Design.Conditions[i], cancellation)
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return new(
            sweep,
            [.. read.SelectMany(each => each.Cells)],
            [.. read.SelectMany(each => each.Gaps).Select(gap => gap.Range + (gap.IsDamaged ? " (damaged)" : ""))],
            [
                .. read.SelectMany(each => each.Backends)
                    .Distinct()
                    .Where(name => name.Length > 0)
                    .Order(StringComparer.Ordinal),
            ]
        );
    }

    private static ConditionSummary Read(
        SweepFolder sweep,
        PartStore store,
        SimulationCondition condition,
        CancellationToken cancellation
    )
    {
        double pointPolyserial = condition.Copula?.PointPolyserial(condition.Truth.Thresholds)
            ?? condition.Truth.PointPolyserial();
        CellTally[] tallies = [.. sweep.Design.Methods.Select(_ => new CellTally(condition, pointPolyserial))];
        int firstCell = condition.Index * tallies.Length;
        var summary = new ConditionSummary([], [], []);
        void Add(PartRows rows)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                var fit = new RepetitionFit(rows, row);
                tallies[fit.Cell - firstCell].Add(fit);
                if (row == 0 || fit.Backend != rows.Backends[row - 1])
                {
                    summary.Backends.Add(fit.Backend);
                }
            }
        }

        foreach (Part part in sweep.PartsOf(condition))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!store.Read(part, CellTally.Needs, Add))
            {
                AddGap(summary.Gaps, part, store.HasFile(part));
            }
        }

        summary.Cells.AddRange(
            tallies.Select((tally, i) => tally.ToCell(firstCell + i, sweep.Design.Methods[i], sweep.Manifest.Generator))
        );
        return summary;
    }

    private static void AddGap(List<(Part Range, bool IsDamaged)> gaps, Part part, bool isDamaged)
    {
        if (gaps is [.., var (last, wasDamaged)] && wasDamaged == isDamaged && last.First + last.Count == part.First)
        {
            gaps[^1] = (last with { Count = last.Count + part.Count }, isDamaged);
        }
        else
        {
            gaps.Add((part, isDamaged));
        }
    }

    private sealed record ConditionSummary(
        List<SimulationCell> Cells,
        List<(Part Range, bool IsDamaged)> Gaps,
        HashSet<string> Backends
    );
}
