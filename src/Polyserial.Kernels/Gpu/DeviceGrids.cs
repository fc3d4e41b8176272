using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Gpu;

/// <summary>Every rung's nodes and then its weights, as they stand at the start of a device's points.</summary>
internal static class DeviceGrids
{
    private static readonly Rule[] Rules = [.. Enumerable.Range(0, Ladder.PanelRung + 1).Select(Ladder.RuleOf)];
    private static readonly double[] All = [.. Rules.SelectMany(rule => (double[])[.. rule.Nodes, .. rule.Weights])];

    private static readonly int[] Starts =
    [
        .. Rules.Select((_, rung) => Rules.Take(rung).Sum(rule => 2 * rule.Nodes.Length)),
    ];

    public static ReadOnlySpan<double> Values => All;

    public static int StartOf(int rung) => Starts[rung];

    public static int NodesOf(int rung) => Rules[rung].Nodes.Length;
}
