using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;

namespace Polyserial.Kernels.Simd;

internal interface ISummer
{
    void Answer(Evaluation request);
}

/// <summary>
/// Sums over a request's points, then over its grid, on one kind of lane. Floats are for rough sums, so they also take
/// a coarser grid, and fewer nodes in place of a category's many points.
/// </summary>
internal sealed class Summer<T>(Condenser condenser) : ISummer
    where T : unmanaged, IVectorLane<T>
{
    private readonly Tile<T> _tile = new();
    private readonly HermiteIntegral<T> _integral = new();
    private readonly PointSet _panels = new();

    [MethodImpl(Stages<T>.Stage)]
    public void Answer(Evaluation request)
    {
        _tile.Sum(request, condenser.For(request, isRough: T.IsSingle), isIntegral: false);
        if (request.Alpha == 0)
        {
            return;
        }

        int rung = Ladder.RungFor(request.At[Psi.Beta] * (T.IsSingle ? 1 / Ladder.RoughReach : 1));
        if (rung == Ladder.PanelRung)
        {
            PlacePanels(request, Ladder.RuleOf(rung));
            _tile.Sum(request, condenser.Whole(_panels, origin: 0, scale: 1), isIntegral: true);
        }
        else
        {
            _integral.Sum(request, Ladder.RuleOf(rung));
        }
    }

    /// <summary>Each category has its own nodes here, which go through the tile as points do.</summary>
    private void PlacePanels(Evaluation request, Rule rule)
    {
        double spread = 1 / Math.Sqrt(1 + request.Alpha);
        Span<int> counts = stackalloc int[request.Points.Categories];
        Span<Stretch> stretches = stackalloc Stretch[counts.Length * Stretch.PanelsPerCategory];
        int used = 0;
        for (int k = 0; k < counts.Length; k++)
        {
            for (int panel = 0; panel < Stretch.PanelsPerCategory; panel++)
            {
                stretches[used] = Stretch.Panel(Category.Of(request.At, k), panel, spread);
                if (stretches[used].Scale > 0)
                {
                    used++;
                    counts[k] += rule.Nodes.Length;
                }
            }
        }

        // A panel's nodes are whole vectors, so the panels follow each other without padding.
        _panels.Layout(counts);
        for (int panel = 0, at = 0; panel < used; panel++, at += rule.Nodes.Length)
        {
            rule.Place(stretches[panel], _panels.X[at..], _panels.Weights[at..]);
        }
    }
}
