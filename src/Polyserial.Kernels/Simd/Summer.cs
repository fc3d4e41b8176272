using System.Runtime.CompilerServices;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

internal interface ISummer
{
    void Answer(Evaluation request);

    /// <summary>Lets go of the last request's points.</summary>
    void Forget();
}

/// <summary>
/// Sums over a request's points, then over its grid, on one kind of lane. Floats are for rough sums, so they also take
/// a coarser grid, and a few nodes in place of a category's many points.
/// </summary>
internal sealed class Summer<T> : ISummer
    where T : unmanaged, IVectorLane<T>
{
    // Fewer points than this are summed sooner than they are condensed.
    private const int LeastCondensed = 200;

    private readonly Tile<T> _tile = new();
    private readonly HermiteIntegral<T> _integral = new();
    private readonly PointSet _panels = new();
    private Condenser? _coarse,
        _fine;

    [MethodImpl(Stages<T>.Stage)]
    public void Answer(Evaluation request)
    {
        _tile.Sum(request, DataOf(request), isIntegral: false);
        if (request.Alpha == 0)
        {
            return;
        }

        int rung = Ladder.RungFor(request.At[Psi.Beta] * (T.IsSingle ? 1 / Ladder.RoughReach : 1));
        if (rung == Ladder.PanelRung)
        {
            PlacePanels(request, Ladder.RuleOf(rung));
            _tile.Sum(request, new(_panels, origin: 0, scale: 1), isIntegral: true);
        }
        else
        {
            _integral.Sum(request, Ladder.RuleOf(rung));
        }
    }

    public void Forget()
    {
        _coarse?.Forget();
        _fine?.Forget();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PointSource DataOf(Evaluation request)
    {
        PointSet points = request.Points;
        var source = new PointSource(points, request.At[Psi.Mu], 1 / request.Sigma);
        if (!T.IsSingle || points.Scale == 0 || points.X.Length < LeastCondensed)
        {
            return source;
        }

        // A larger α makes a narrower bell of p^α, which takes more nodes to follow.
        Condenser condenser = request.Alpha <= 0.5 ? _coarse ??= new(16) : _fine ??= new(24);
        condenser.Prepare(points);
        return source with
        {
            Nodes = condenser.Nodes,
            Widths = condenser.Widths,
            Widest = condenser.WidestFor(request.Alpha, request.At[Psi.Beta]) * request.Sigma,
        };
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
