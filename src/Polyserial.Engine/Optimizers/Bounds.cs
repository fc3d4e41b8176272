using Polyserial.Engine.Samples;
using Polyserial.Kernels.Rules;

namespace Polyserial.Engine.Optimizers;

/// <summary>The edges of the parameter space, and how far one step may go. A step's μ is in units of σ.</summary>
internal static class Bounds
{
    public static readonly double MaxBeta =
        ModelParameters.MaxRho / Math.Sqrt(1 - (ModelParameters.MaxRho * ModelParameters.MaxRho));

    /// <summary>The paper's sign of a runaway threshold: a gap that holds 95% of a standard normal.</summary>
    public const double WideGap = 3.92;

    /// <summary>The whole of a step below this <see cref="SizeOf"/> is safe.</summary>
    private const double SafeSize = 0.5;

    // A level whose probability falls this far below its observed share has been fitted away.
    private const double LeastProbability = 1e-4;

    // Beyond this threshold lies a probability of 1e-9, which only a level with a tiny share can claim.
    private const double FarOut = 6;

    public static bool AtMaxBeta(ReadOnlySpan<double> psi) => Math.Abs(psi[Psi.Beta]) >= MaxBeta;

    /// <summary>The largest distance between two neighbouring thresholds.</summary>
    public static double WidestGap(ReadOnlySpan<double> psi)
    {
        double widest = 0;
        for (int i = Psi.FirstCut + 1; i < psi.Length; i++)
        {
            widest = double.MaxNative(widest, psi[i] - psi[i - 1]);
        }

        return widest / Psi.Secant(psi);
    }

    /// <summary>
    /// The largest change that the step makes to a parameter or to a gap between cuts, relative to its scale.
    /// </summary>
    public static double SizeOf(ReadOnlySpan<double> step, ReadOnlySpan<double> psi)
    {
        // The fast maximum may skip a NaN, so the steps' total carries one to the result.
        double largest = Math.Abs(step[Psi.Beta]),
            ofGaps = 0,
            total = step[Psi.Mu] + step[Psi.Lambda] + step[Psi.Beta];
        for (int i = Psi.FirstCut; i < step.Length; i++)
        {
            largest = double.MaxNative(largest, Math.Abs(step[i]));
            total += step[i];
            if (i > Psi.FirstCut)
            {
                ofGaps = double.MaxNative(ofGaps, Math.Abs(step[i] - step[i - 1]) / (psi[i] - psi[i - 1]));
            }
        }

        double ofX = double.MaxNative(Math.Abs(step[Psi.Mu]), Math.Abs(step[Psi.Lambda]));
        return double.MaxNative(double.MaxNative(ofX, ofGaps), largest / Psi.Secant(psi)) + (0 * total);
    }

    /// <summary>
    /// The share of the step that keeps the cuts in order and the fit near the minimum that it started by.
    /// </summary>
    public static double SafeFraction(ReadOnlySpan<double> step, ReadOnlySpan<double> psi, double size) =>
        size < SafeSize ? 1 : SafeFraction(step, psi);

    /// <summary>The same, where the step's size is not at hand.</summary>
    public static double SafeFraction(ReadOnlySpan<double> step, ReadOnlySpan<double> psi)
    {
        double largest = 2 * Math.Abs(step[Psi.Beta]),
            excess = double.MaxNative(Math.Abs(step[Psi.Mu]), 2 * Math.Abs(step[Psi.Lambda]));
        for (int i = Psi.FirstCut; i < step.Length; i++)
        {
            largest = double.MaxNative(largest, Math.Abs(step[i]));
            if (i > Psi.FirstCut)
            {
                excess = double.MaxNative(excess, (step[i - 1] - step[i]) / (0.75 * (psi[i] - psi[i - 1])));
            }
        }

        excess = double.MaxNative(excess, largest / Psi.Secant(psi));
        return excess > 1 ? 1 / excess : 1;
    }

    /// <summary>to = from + fraction·step, with β kept within its bound.</summary>
    public static void Move(
        ReadOnlySpan<double> from,
        double fraction,
        ReadOnlySpan<double> step,
        double sigma,
        Span<double> to
    )
    {
        to[Psi.Mu] = from[Psi.Mu] + (fraction * step[Psi.Mu] * sigma);
        for (int i = Psi.Lambda; i < to.Length; i++)
        {
            to[i] = from[i] + (fraction * step[i]);
        }

        if (AtMaxBeta(to))
        {
            to[Psi.Beta] = Math.CopySign(MaxBeta, to[Psi.Beta]);
        }
    }

    /// <summary>Whether ψ is so far inside that no edge could hold it, whatever the levels' shares are.</summary>
    public static bool IsClear(ReadOnlySpan<double> psi)
    {
        double secant = Psi.Secant(psi);
        bool isClear = !AtMaxBeta(psi) && psi[Psi.FirstCut] > -FarOut * secant && psi[^1] < FarOut * secant;
        for (int i = Psi.FirstCut + 1; i < psi.Length; i++)
        {
            isClear &= psi[i] - psi[i - 1] > LeastProbability * secant;
        }

        return isClear;
    }

    /// <summary>
    /// Holds each free parameter that stands at an edge and would step over it. True where there was one.
    /// </summary>
    public static bool HoldAtEdges(Sample sample, ReadOnlySpan<double> psi, ReadOnlySpan<double> step, Span<Hold> holds)
    {
        if (IsClear(psi))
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
        Math.Abs(threshold) >= FarOut
        && Normal.Cdf(-Math.Abs(threshold)) < Math.Max(LeastProbability * sample.Shares[threshold < 0 ? 0 : ^1], 1e-15);

    private static bool IsMerged(Sample sample, ReadOnlySpan<double> psi, int cut, double secant) =>
        cut + 1 < psi.Length
        && psi[cut + 1] - psi[cut]
            <= secant * Math.Max(LeastProbability * sample.Shares[cut + 1 - Psi.FirstCut], 1e-10);
}
