using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// The start of a device's points: each rung's <see cref="RungField"/>s, and then its nodes and weights.
/// </summary>
internal static class DeviceGrids
{
    private static readonly double[] All = LayOut();

    public static ReadOnlySpan<double> Values => All;

    public static int Rungs => Ladder.PanelRung + 1;

    private static double[] LayOut()
    {
        List<double> rungs = [],
            rules = [];
        for (int rung = 0; rung < Rungs; rung++)
        {
            Rule rule = Ladder.RuleOf(rung);
            rungs.AddRange(Ladder.SteepestOf(rung), (Rungs * RungField.Count) + rules.Count, rule.Nodes.Length);
            rules.AddRange([.. rule.Nodes, .. rule.Weights]);
        }

        return [.. rungs, .. rules];
    }
}
