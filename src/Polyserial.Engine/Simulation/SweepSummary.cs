using Polyserial.Engine.Simulation.Storage;

namespace Polyserial.Engine.Simulation;

/// <summary>The results of a sweep, cell by cell.</summary>
public sealed class SweepSummary
{
    internal SweepSummary(
        SweepFolder folder,
        IReadOnlyList<SimulationCell> cells,
        IReadOnlyList<string> missing,
        IReadOnlyList<string> backends
    )
    {
        Folder = folder;
        Cells = cells;
        Missing = missing;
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
    public void WriteCsv(TextWriter writer) => CsvRecords.Write(writer, CellFields.All, Cells);

    /// <summary>Reads the stored fits again and writes them as CSV, a row each, with their cells' factors.</summary>
    public void WriteRepetitionsCsv(TextWriter writer)
    {
        var store = new PartStore(Folder);
        Field<RepetitionFit>[] fields =
        [
            .. CellFields.Factors.Select(factor => new Field<RepetitionFit>(factor.Name, row =>
                factor.Read(Cells[row.Cell])
            )),
            .. store.Columns.Fields.Where(field => field.Name != "cell"),
        ];
        CsvRecords.Write(writer, fields, Folder.Parts.SelectMany(store.Read));
    }
}
