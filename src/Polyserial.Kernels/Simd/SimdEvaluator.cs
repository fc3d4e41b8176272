using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Polyserial.Kernels.Formula;
using Polyserial.Kernels.Grids;
using Polyserial.Kernels.Lanes;

namespace Polyserial.Kernels.Simd;

internal static class SimdEvaluator
{
    public const string Name = "simd";

    // The runtime turns Vector512 off on processors that slow their clock for it.
    public static bool UsesAvx512 => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static int Bits => 64 * (UsesAvx512 ? Avx512Lane.Width : VectorLane.Width);

    public static IEvaluator Create() => UsesAvx512 ? new SimdEvaluator<Avx512Lane>() : new SimdEvaluator<VectorLane>();
}

/// <summary>The <c>simd</c> back end: feeds a request's points, then its grid nodes, through a <see cref="Tile{T}"/>.</summary>
internal sealed class SimdEvaluator<T> : IEvaluator where T : unmanaged, IVectorLane<T>
{
    // A tile's pinned memory costs more to allocate than a small fit takes, so single fits pass one along.
    private static Tile<T>? s_spare;

    private Tile<T> _tile = Interlocked.Exchange(ref s_spare, null) ?? new();

    public void Evaluate(ReadOnlySpan<Evaluation> requests)
    {
        foreach (Evaluation request in requests)
        {
            SumData(request);
            if (request.Alpha > 0)
            {
                SumIntegral(request);
            }

            request.Backend = SimdEvaluator.Name;
        }
    }

    public void Dispose() => Volatile.Write(ref s_spare, Interlocked.Exchange(ref _tile, null!));

    private void SumData(Evaluation request)
    {
        PointSet points = request.Points;
        ReadOnlySpan<double> psi = request.At;
        var standardise = new Placement(psi[Psi.Mu], Math.Exp(-psi[Psi.Lambda]), 0, 1);
        _tile.Begin(points.Categories, request.Alpha, request.Need, sumsExcess: true);
        for (int k = 0; k < points.Categories; k++)
        {
            int start = points.Start(k), count = points.PaddedCount(k);
            _tile.Add(k, Category.Of(psi, k), points.X.Slice(start, count), points.Weights.Slice(start, count), standardise);
        }

        _tile.End(request.Data, request.OuterProducts);
    }

    private void SumIntegral(Evaluation request)
    {
        ReadOnlySpan<double> psi = request.At;
        double kappa = 1 + request.Alpha, spread = 1 / Math.Sqrt(kappa);
        int rung = Ladder.RungFor(psi[Psi.Beta]);
        Rule rule = Ladder.RuleOf(rung);
        bool inPanels = rung == Ladder.PanelRung;
        _tile.Begin(request.Points.Categories, kappa, request.Need == Need.Value ? Need.Value : Need.Derivatives, sumsExcess: false);
        for (int k = 0; k < request.Points.Categories; k++)
        {
            var category = Category.Of(psi, k);
            for (int panel = 0; panel < (inPanels ? Stretch.PanelsPerCategory : 1); panel++)
            {
                Stretch stretch = inPanels ? Stretch.Panel(category, panel, spread) : Stretch.Whole(spread);
                if (stretch.Scale > 0)
                {
                    _tile.Add(k, category, rule.Nodes, rule.Weights, new(0, stretch.Scale, stretch.Center, stretch.Scale));
                }
            }
        }

        _tile.End(request.Integral, request.OuterProducts);
    }
}
