using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

internal interface ISummer
{
    void Answer(Evaluation request);
}

/// <summary>
/// Feeds a request's points, then its grid nodes, through a <see cref="Tile{T}"/> of one kind of lane.
/// </summary>
internal sealed class Summer<T> : ISummer
    where T : unmanaged, IVectorLane<T>
{
    // A rung still gives seven digits at this multiple of the slope that it holds to twelve.
    private const double RoughReach = 1.6;

    private readonly Tile<T> _tile = new();

    public void Answer(Evaluation request)
    {
        SumData(request);
        if (request.Alpha > 0)
        {
            SumIntegral(request);
        }
    }

    private void SumData(Evaluation request)
    {
        PointSet points = request.Points;
        ReadOnlySpan<double> psi = request.At,
            x = points.X,
            weights = points.Weights;
        var standardise = new Placement(psi[Psi.Mu], Math.Exp(-psi[Psi.Lambda]), 1);
        _tile.Begin(points.Categories, request.Alpha, request.Need, sumsExcess: true);
        for (int k = 0; k < points.Categories; k++)
        {
            int start = points.Start(k),
                count = points.PaddedCount(k);
            _tile.Add(k, Category.Of(psi, k), x.Slice(start, count), weights.Slice(start, count), standardise);
        }

        _tile.End(request.Data, request.OuterProducts);
    }

    private void SumIntegral(Evaluation request)
    {
        ReadOnlySpan<double> psi = request.At;
        double kappa = 1 + request.Alpha,
            spread = 1 / Math.Sqrt(kappa);
        int rung = Ladder.RungFor(psi[Psi.Beta] / (T.IsSingle ? RoughReach : 1));
        Rule rule = Ladder.RuleOf(rung);
        bool inPanels = rung == Ladder.PanelRung;
        _tile.Begin(
            request.Points.Categories,
            kappa,
            request.Need == Need.Value ? Need.Value : Need.Derivatives,
            sumsExcess: false
        );
        for (int k = 0; k < request.Points.Categories; k++)
        {
            var category = Category.Of(psi, k);
            for (int panel = 0; panel < (inPanels ? Stretch.PanelsPerCategory : 1); panel++)
            {
                Stretch stretch = inPanels ? Stretch.Panel(category, panel, spread) : Stretch.Whole(spread);
                if (stretch.Scale > 0)
                {
                    _tile.Add(
                        k,
                        category,
                        rule.Nodes,
                        rule.Weights,
                        new(-stretch.Center / stretch.Scale, stretch.Scale, stretch.Scale)
                    );
                }
            }
        }

        _tile.End(request.Integral, request.OuterProducts);
    }
}
