using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation.Measures;

/// <summary>
/// Tallies each part by itself, on any thread, and merges a condition's tallies in their one order. So the summary
/// depends neither on how the parts were computed nor on whether they were read back.
/// </summary>
/// <param name="sweep">The folder.</param>
/// <param name="coming">The parts that will be offered as they are finished.</param>
internal sealed class Summariser(SweepFolder sweep, IEnumerable<Part> coming)
{
    private readonly ConditionTally[] _conditions =
    [
        .. sweep.Design.Conditions.Select(condition => new ConditionTally(sweep, condition)),
    ];

    // A tally takes much memory until its last part is in, so a condition with stored parts is left to the end.
    private readonly HashSet<int> _whole =
    [
        .. coming
            .GroupBy(part => part.Condition)
            .Where(parts => parts.Sum(part => part.Count) == sweep.Design.Repetitions)
            .Select(parts => parts.Key),
    ];

    /// <summary>Many threads may call it at once.</summary>
    public void Offer(Part part, PartRows rows)
    {
        if (_whole.Contains(part.Condition))
        {
            _conditions[part.Condition].Add(part, rows);
        }
    }

    /// <summary>Reads the parts of all other conditions from the folder.</summary>
    public SweepSummary Finish(int threads, CancellationToken cancellation)
    {
        var store = new PartStore(sweep);
        var unread = Partitioner.Create(
            sweep.Parts.Where(part => !_whole.Contains(part.Condition)),
            EnumerablePartitionerOptions.NoBuffering
        );
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
            Parallel.ForEach(unread, options, part =>
            {
                ConditionTally tally = _conditions[part.Condition];
                if (!store.Read(part, CellTally.Needs, rows => tally.Add(part, rows)))
                {
                    tally.AddGap(part, isDamaged: store.HasFile(part));
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        IEnumerable<string> backends = _conditions.SelectMany(each => each.Backends).Where(name => name.Length > 0);
        return new(
            sweep,
            [.. _conditions.SelectMany(each => each.Cells)],
            [.. _conditions.SelectMany(each => each.Gaps)],
            [.. backends.Distinct().Order(StringComparer.Ordinal)]
        );
    }

    private sealed class ConditionTally(SweepFolder sweep, SimulationCondition condition)
    {
        private readonly Lock _lock = new();
        private readonly Dictionary<int, PartTally> _early = [];
        private CellTally[]? _merged;
        private int _next;

        public List<SimulationCell> Cells { get; } = [];

        public List<(Part Range, bool IsDamaged)> Gaps { get; } = [];

        public HashSet<string> Backends { get; } = [];

        public void Add(Part part, PartRows rows)
        {
            CellTally[] cells = Array.ConvertAll(Merged(), whole => whole.Of(rows));
            HashSet<string> backends = [];
            for (int row = 0; row < rows.Count; row++)
            {
                if (row == 0 || rows.Backends[row] != rows.Backends[row - 1])
                {
                    backends.Add(rows.Backends[row]);
                }
            }

            Merge(new(part, cells, backends, IsDamaged: false));
        }

        public void AddGap(Part part, bool isDamaged) => Merge(new(part, [], [], isDamaged));

        private CellTally[] Merged() =>
            LazyInitializer.EnsureInitialized(ref _merged, () =>
                [.. CellTruth.In(sweep.Design, condition, sweep.Manifest.Generator).Select(cell => new CellTally(cell))]
            );

        private void Merge(PartTally tally)
        {
            lock (_lock)
            {
                _early.Add(tally.Part.First, tally);
                while (_early.Remove(_next, out PartTally? next))
                {
                    _next += next.Part.Count;
                    Backends.UnionWith(next.Backends);
                    Array.ForEach(next.Cells, cell => cell.AddToWhole());
                    if (next.Cells.Length == 0)
                    {
                        NoteGap(next.Part, next.IsDamaged);
                    }
                }

                if (_next == sweep.Design.Repetitions)
                {
                    Close();
                }
            }
        }

        private void NoteGap(Part part, bool isDamaged)
        {
            if (Gaps is [.., var (last, damaged)] && damaged == isDamaged && last.First + last.Count == part.First)
            {
                Gaps[^1] = (last with { Count = last.Count + part.Count }, isDamaged);
            }
            else
            {
                Gaps.Add((part, isDamaged));
            }
        }

        private void Close()
        {
            Cells.AddRange(Merged().Select(cell => cell.ToCell()));
            _merged = null;
        }
    }

    /// <summary>It has no cells where the part is missing or damaged.</summary>
    private sealed record PartTally(Part Part, CellTally[] Cells, HashSet<string> Backends, bool IsDamaged);
}
