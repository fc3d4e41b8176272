namespace Polyserial.Kernels.Rules;

/// <summary>The edges of the parameter space.</summary>
internal static class Edges
{
    public const double MaxRho = 0.9999;

    /// <summary>The paper's sign of a runaway threshold: a gap that holds 95% of a standard normal.</summary>
    public const double WideGap = 3.92;

    /// <summary>A level whose probability falls this far below its observed share has been fitted away.</summary>
    public const double LeastProbability = 1e-4;

    /// <summary>Beyond this threshold lies a probability of 1e-9, which only a tiny level can claim.</summary>
    public const double FarOut = 6;

    /// <summary>Below this share of the scale of the majority, σ may be collapsing onto tied x.</summary>
    public const double CollapsingScale = 0.25;

    public static double MaxBeta
    {
        [MethodImpl(AggressiveInlining)]
        get => MaxRho / Math.Sqrt(1 - (MaxRho * MaxRho));
    }
}

/// <summary>How large a step from ψ is, and how far it may go. A step's μ is in units of σ.</summary>
internal static class Steps<T>
    where T : struct, INumbers, allows ref struct
{
    /// <summary>The whole of a step below this <see cref="SizeOf"/> is safe.</summary>
    private const double SafeSize = 0.5;

    // Rough sums are good to about 1e-7 of their terms, and this is how much a solve may magnify that.
    private const double MostMagnification = 50;

    /// <summary>
    /// The largest change that the step makes to a parameter or to a gap between cuts, relative to its scale.
    /// </summary>
    public static double SizeOf(T step, T psi, int size)
    {
        // The fast maximum may skip a NaN, so the steps' total carries one to the result.
        double largest = Math.Abs(step[Psi.Beta]),
            ofGaps = 0,
            total = step[Psi.Mu] + step[Psi.Lambda] + step[Psi.Beta];
        for (int i = Psi.FirstCut; i < size; i++)
        {
            largest = T.Max(largest, Math.Abs(step[i]));
            total += step[i];
            if (i > Psi.FirstCut)
            {
                ofGaps = T.Max(ofGaps, Math.Abs(step[i] - step[i - 1]) / (psi[i] - psi[i - 1]));
            }
        }

        double ofX = T.Max(Math.Abs(step[Psi.Mu]), Math.Abs(step[Psi.Lambda]));
        return Finite.Is(total) ? T.Max(T.Max(ofX, ofGaps), largest / Psi.Secant(psi[Psi.Beta])) : double.NaN;
    }

    /// <summary>
    /// The share of the step that keeps the cuts in order and the fit near the minimum that it started by.
    /// </summary>
    public static double SafeFraction(T step, T psi, int size, double stepSize)
    {
        if (stepSize < SafeSize)
        {
            return 1;
        }

        double largest = 2 * Math.Abs(step[Psi.Beta]),
            excess = T.Max(Math.Abs(step[Psi.Mu]), 2 * Math.Abs(step[Psi.Lambda]));
        for (int i = Psi.FirstCut; i < size; i++)
        {
            largest = T.Max(largest, Math.Abs(step[i]));
            if (i > Psi.FirstCut)
            {
                excess = T.Max(excess, (step[i - 1] - step[i]) / (0.75 * (psi[i] - psi[i - 1])));
            }
        }

        excess = T.Max(excess, largest / Psi.Secant(psi[Psi.Beta]));
        return excess > 1 ? 1 / excess : 1;
    }

    /// <summary>to = from + fraction·step, with β kept within its bound.</summary>
    public static void Move(T from, int size, double fraction, T step, double sigma, T to)
    {
        to[Psi.Mu] = from[Psi.Mu] + (fraction * step[Psi.Mu] * sigma);
        for (int i = Psi.Lambda; i < size; i++)
        {
            to[i] = from[i] + (fraction * step[i]);
        }

        if (Math.Abs(to[Psi.Beta]) >= Edges.MaxBeta)
        {
            to[Psi.Beta] = to[Psi.Beta] < 0 ? -Edges.MaxBeta : Edges.MaxBeta;
        }
    }

    /// <summary>The change of the objective that the whole step promises, given the objective's sums.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Gain(T model, T step, int size)
    {
        double gain = 0;
        for (int i = 0; i < size; i++)
        {
            gain += 0.5 * model[Sums.VectorSlot(i)] * step[i];
        }

        return gain;
    }

    /// <summary>Converts an objective from units where its own σ is 1 to units where that σ is exp(logSigma).</summary>
    public static double Rescale(double alpha, double objective, double logSigma)
    {
        double x = -alpha * logSigma;
        double expm1OverX = Math.Abs(x) < 1e-4 ? 1 + (x * (0.5 + (x / 6))) : (T.Exp(x) - 1) / x;
        return (objective * (1 + (x * expm1OverX))) + (logSigma * expm1OverX);
    }

    /// <summary>Whether ψ is so far inside that no edge could hold it, whatever the levels' shares are.</summary>
    public static bool IsClear(T psi, int size)
    {
        double secant = Psi.Secant(psi[Psi.Beta]);
        bool isClear =
            Math.Abs(psi[Psi.Beta]) < Edges.MaxBeta
            && psi[Psi.FirstCut] > -Edges.FarOut * secant
            && psi[size - 1] < Edges.FarOut * secant;
        for (int i = Psi.FirstCut + 1; i < size; i++)
        {
            isClear &= psi[i] - psi[i - 1] > Edges.LeastProbability * secant;
        }

        return isClear;
    }

    /// <summary>The largest distance between two neighbouring thresholds.</summary>
    public static double WidestGap(T psi, int size)
    {
        double widest = 0;
        for (int i = Psi.FirstCut + 1; i < size; i++)
        {
            widest = T.Max(widest, psi[i] - psi[i - 1]);
        }

        return widest / Psi.Secant(psi[Psi.Beta]);
    }

    /// <summary>
    /// Whether a search that finished on rough sums may stand. Where rounding could move it, as at a steep ρ, or its
    /// status is in doubt, it must go on in double precision.
    /// </summary>
    /// <param name="psi">Where it finished.</param>
    /// <param name="size">The number of parameters.</param>
    /// <param name="magnification">That of rounding, in the last solves.</param>
    /// <param name="variance">N times that of ρ. It is far from 1 where ρ is steep or the fit is fragile.</param>
    public static bool Settles(T psi, int size, double magnification, double variance) =>
        magnification <= MostMagnification
        && variance > 0.01
        && variance < 8
        && IsClear(psi, size)
        && WidestGap(psi, size) < 0.99 * Edges.WideGap;
}
