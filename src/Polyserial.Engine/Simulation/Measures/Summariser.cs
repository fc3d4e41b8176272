using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>
/// Reads a sweep's parts in their one order, so that the summary does not depend on how they were computed.
/// </summary>
internal static class Summariser
{
    public static SweepSummary Summarise(SweepFolder sweep, CancellationToken cancellation)
    {
        var store = new PartStore(sweep);
        var cells = new List<SimulationCell>();
        var gaps = new List<(Part Range, bool IsDamaged)>();
        var backends = new HashSet<string>();
        foreach (SimulationCondition condition in sweep.Design.Conditions)
        {
            double pointPolyserial = condition.Copula?.PointPolyserial(condition.Truth.Thresholds)
                ?? condition.Truth.PointPolyserial();
            CellTally[] tallies = [.. sweep.Design.Methods.Select(_ => new CellTally(condition, pointPolyserial))];
            foreach (Part part in sweep.PartsOf(condition))
            {
                cancellation.ThrowIfCancellationRequested();
                RepetitionFit[]? fits = store.Read(part, CellTally.Needs);
                if (fits is null)
                {
                    AddGap(gaps, part, store.HasFile(part));
                }

                foreach (RepetitionFit fit in fits ?? [])
                {
                    tallies[fit.Cell - cells.Count].Add(fit);
                    backends.Add(fit.Backend);
                }
            }

            for (int i = 0; i < tallies.Length; i++)
            {
                cells.Add(tallies[i].ToCell(cells.Count, sweep.Design.Methods[i], sweep.Manifest.Generator));
            }
        }

        return new(
            sweep,
            cells,
            [.. gaps.Select(gap => gap.Range + (gap.IsDamaged ? " (damaged)" : ""))],
            [.. backends.Where(name => name.Length > 0).Order(StringComparer.Ordinal)]
        );
    }

    private static void AddGap(List<(Part Range, bool IsDamaged)> gaps, Part part, bool isDamaged)
    {
        if (
            gaps is [.., var (last, wasDamaged)]
            && wasDamaged == isDamaged
            && last.Condition == part.Condition
            && last.First + last.Count == part.First
        )
        {
            gaps[^1] = (last with { Count = last.Count + part.Count }, isDamaged);
        }
        else
        {
            gaps.Add((part, isDamaged));
        }
    }
}
