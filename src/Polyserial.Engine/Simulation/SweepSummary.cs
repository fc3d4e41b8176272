using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation;

/// <summary>The results of a sweep, cell by cell.</summary>
public sealed class SweepSummary
{
    private readonly ILookup<int, Part> _gaps;

    internal SweepSummary(
        SweepFolder folder,
        IReadOnlyList<SimulationCell> cells,
        IReadOnlyList<(Part Range, bool IsDamaged)> gaps,
        IReadOnlyList<string> backends
    )
    {
        Folder = folder;
        Cells = cells;
        _gaps = gaps.ToLookup(gap => gap.Range.Condition, gap => gap.Range);
        Missing = [.. gaps.Select(gap => gap.Range + (gap.IsDamaged ? " (damaged)" : ""))];
        Backends = backends;
    }

    /// <summary>Each condition with each way of fitting.</summary>
    public IReadOnlyList<SimulationCell> Cells { get; }

    /// <summary>The repetitions that are missing or damaged, in words.</summary>
    public IReadOnlyList<string> Missing { get; }

    /// <summary>Whether every repetition is there.</summary>
    public bool IsComplete => Missing.Count == 0;

    /// <summary>The stored design, without its generator.</summary>
    public SimulationDesign Design => Folder.Design;

    /// <summary>The back ends that made the fits.</summary>
    public IReadOnlyList<string> Backends { get; }

    /// <summary>The precision of the fits.</summary>
    public Precision Precision => Folder.Manifest.Precision;

    private SweepFolder Folder { get; }

    /// <summary>Writes summary.csv into the sweep's folder, if the sweep is complete.</summary>
    /// <exception cref="SimulationException">The folder cannot be written.</exception>
    public void Save() => Folder.SaveSummary(this);

    /// <summary>Writes the cells as summary.csv holds them.</summary>
    public void WriteCsv(TextWriter writer) => CsvRecords.Write(writer, CellFields.Fields, Cells);

    /// <summary>Reads the stored fits again and writes them as CSV, a row each, with their cells' factors.</summary>
    public void WriteRepetitionsCsv(TextWriter writer)
    {
        Field<RepetitionFit> OfCell(string name) =>
            CellFields.Named(name).Within<RepetitionFit>(row => Cells[row.Cell]);
        string[] factors = ["cell", "condition", .. CellFields.DataFactors, .. CellFields.FitFactors];
        Field<RepetitionFit>[] fields =
        [
            .. CellFields.All.TakeWhile(factors.Contains).Select(OfCell),
            .. Folder.Study.Columns.Fields.Where(field => field.Name != "cell"),
            .. CellFields.All.SkipWhile(factors.Contains).Intersect(factors).Select(OfCell),
        ];
        CsvRecords.Write(writer, fields, Folder.Parts.SelectMany(new PartStore(Folder).Read));
    }

    /// <summary>Reads the stored fits again, as the columns of one table.</summary>
    /// <exception cref="SimulationException">The folder has changed since it was summarised.</exception>
    public IReadOnlyList<FitColumn> ReadFits(CancellationToken cancellation = default)
    {
        int count = checked((int)Cells.Sum(cell => (long)cell.Repetitions * cell.Entries)),
            filled = 0;
        (FitColumn[] table, Action<PartRows, int> copy) = Folder.Study.Columns.Table(count);
        var store = new PartStore(Folder);
        foreach (Part part in Folder.Parts.Where(part => !_gaps[part.Condition].Any(gap => gap.Holds(part))))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!store.Read(part, _ => true, rows => copy(rows, filled)))
            {
                throw new SimulationException($"The file of {part} has just been removed. Read '{Folder.Root}' again.");
            }

            filled += part.Count * Design.FitsPerRepetition;
        }

        return table;
    }
}

/// <summary>A column of a sweep's fits.</summary>
/// <param name="Name">Its name in the parts.</param>
/// <param name="Values">An array of int, bool, string, or double with NaN where a value is not known.</param>
public sealed record FitColumn(string Name, Array Values);
