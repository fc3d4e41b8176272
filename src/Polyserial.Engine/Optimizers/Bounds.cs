using Polyserial.Engine.Samples;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Optimizers;

/// <summary>What a search does at the edges of the parameter space, which depend on the sample's levels.</summary>
internal static class Bounds
{
    public static bool AtMaxBeta(ReadOnlySpan<double> psi) => Math.Abs(psi[Psi.Beta]) >= Edges.MaxBeta;

    /// <summary>
    /// Holds each free parameter that stands at an edge and would step over it. True where there was one.
    /// </summary>
    public static bool HoldAtEdges(Sample sample, ReadOnlySpan<double> psi, ReadOnlySpan<double> step, Span<Hold> holds)
    {
        if (HostSteps.IsClear(psi, psi.Length))
        {
            return false;
        }

        bool held = false;
        if (holds[Psi.Beta] == Hold.Free && AtMaxBeta(psi) && step[Psi.Beta] * psi[Psi.Beta] > 0)
        {
            holds[Psi.Beta] = Hold.Fixed;
            held = true;
        }

        double secant = Psi.Secant(psi);
        for (int i = Psi.FirstCut; i < psi.Length; i++)
        {
            bool runsAway = step[i] * psi[i] > 0 && IsFarOut(sample, psi[i] / secant);
            if (holds[i] == Hold.Free && (runsAway || (IsMerged(sample, psi, i, secant) && step[i + 1] < step[i])))
            {
                holds[i] = runsAway ? Hold.Fixed : Hold.TiedToNext;
                held = true;
            }
        }

        return held;
    }

    /// <summary>
    /// Holds each cut that lies so far from every point that nothing tells where it belongs. True where there was one.
    /// </summary>
    public static bool HoldFlatCuts(Sums model, Span<Hold> holds)
    {
        bool held = false;
        var slots = new HostNumbers(model.Slots);
        for (int i = Psi.FirstCut; i < holds.Length; i++)
        {
            if (Arrow<HostNumbers>.IsFlat(slots, i) && holds[i] == Hold.Free)
            {
                holds[i] = Hold.Fixed;
                held = true;
            }
        }

        return held;
    }

    /// <summary>Whether ψ is at or beyond an edge, where only Newton's method knows how to go on.</summary>
    public static bool Touches(Sample sample, ReadOnlySpan<double> psi)
    {
        double secant = Psi.Secant(psi);
        bool touches = AtMaxBeta(psi) || psi[Psi.Lambda] < Math.Log(1e-6 * sample.Bulk.Scale);
        for (int i = Psi.FirstCut; i < psi.Length; i++)
        {
            touches |= IsFarOut(sample, psi[i] / secant) || IsMerged(sample, psi, i, secant);
        }

        return touches;
    }

    private static bool IsFarOut(Sample sample, double threshold) =>
        Math.Abs(threshold) >= Edges.FarOut
        && Normal.Cdf(-Math.Abs(threshold))
            < Math.Max(Edges.LeastProbability * sample.Shares[threshold < 0 ? 0 : ^1], 1e-15);

    private static bool IsMerged(Sample sample, ReadOnlySpan<double> psi, int cut, double secant) =>
        cut + 1 < psi.Length
        && psi[cut + 1] - psi[cut]
            <= secant * Math.Max(Edges.LeastProbability * sample.Shares[cut + 1 - Psi.FirstCut], 1e-10);
}
