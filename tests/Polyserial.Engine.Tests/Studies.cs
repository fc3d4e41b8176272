using Polyserial.Engine.Simulation;

namespace Polyserial.Engine.Tests;

/// <summary>Designs of version 2, and their sweeps.</summary>
internal static class Studies
{
    /// <summary>Three items and a number on one factor, and two items on another. It must come last.</summary>
    public const string Factors =
        ";[[factor]];ordinal = [0.8, 0.7, -0.7];continuous = [0.6];[[factor]];ordinal = [0.8, -0.6];thresholds = [0]";

    /// <summary>A design from its keys, parted by semicolons.</summary>
    public static SimulationDesign Study(string keys) =>
        SimulationDesign.Parse("version = 2\n" + keys.Replace(';', '\n'));

    public static IReadOnlyList<SimulationCell> Cells(this SimulationDesign design) => design.Run().Cells;

    public static (IReadOnlyList<SimulationCell> Cells, Dictionary<string, Array> Fits) Run(this SimulationDesign study)
    {
        using var folder = new ScratchFolder();
        SweepSummary summary = Sweep.Run(study, folder.Root);
        return (summary.Cells, summary.ReadFits().ToDictionary(column => column.Name, column => column.Values));
    }

    /// <summary>A column's values in one cell's rows.</summary>
    public static double[] In(this Dictionary<string, Array> fits, int cell, string column) =>
    [.. ((double[])fits[column]).Where((_, row) => ((int[])fits["cell"])[row] == cell)];

    public static double[][] Columns(this DrawnTable table) =>
    [.. Enumerable.Range(0, table.Names.Count).Select(table.GetColumn)];
}
