using Polyserial.Engine.Simulation.Measures;
using Polyserial.Engine.Simulation.Storage;
using Polyserial.Engine.Support;

namespace Polyserial.Engine.Simulation;

/// <summary>The results of a sweep, cell by cell.</summary>
public sealed class SweepSummary
{
    internal SweepSummary(
        SweepFolder folder,
        IReadOnlyList<SimulationCell> cells,
        IReadOnlyList<string> missing,
        IReadOnlyList<string> backends
    ) => (Folder, Cells, Missing, Backends) = (folder, cells, missing, backends);

    /// <summary>Each condition with each way of fitting.</summary>
    public IReadOnlyList<SimulationCell> Cells { get; }

    /// <summary>The repetitions that are missing or damaged, in words.</summary>
    public IReadOnlyList<string> Missing { get; }

    /// <summary>Whether every repetition is there.</summary>
    public bool IsComplete => Missing.Count == 0;

    internal SweepFolder Folder { get; }

    internal IReadOnlyList<string> Backends { get; }

    /// <summary>Writes the cells as summary.csv holds them.</summary>
    public void WriteCsv(TextWriter writer) => Table.WriteCsv(writer, CellFields.All, Cells);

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
        Table.WriteCsv(writer, fields, Folder.Parts.SelectMany(part => store.Read(part, _ => true) ?? []));
    }
}
