namespace Polyserial.Engine.Optimizers;

/// <summary>What Newton's method does after an answer.</summary>
internal enum StepAction
{
    /// <summary>Ask at the point plus <see cref="StepControl.StepLength"/> times the safe part of the step.</summary>
    Move,

    /// <summary>Ask at the point again.</summary>
    Repeat,

    /// <summary>Take the step without evaluating it, and stop.</summary>
    Finish,
    Collapse,
    Fail,
}

/// <summary>
/// The decisions of Newton's method. It judges convergence by the step, because the objective is very flat in places,
/// and makes do with rough sums until the end is near, or in single precision to the end. It holds no vectors, so that
/// a single search and a device's batch of thousands decide alike.
/// </summary>
internal struct StepControl(bool isNearMinimum, Need finalNeed, Precision precision)
{
    private const double Tolerance = 1e-6;

    // Convergence is quadratic, so the evaluation after a step this small is likely the last.
    private const double NearlyDone = 6e-4;

    // The same two for single precision. The last step leaves an error of about its square.
    private const double RoughTolerance = 2e-4;
    private const double RoughlyDone = 2e-2;

    // Rough sums are good to about 1e-7 of their terms, and this is how much a solve may magnify that.
    private const double MostMagnification = 50;

    // Rounding, and the change from one grid to the next.
    private const double Noise = 1e-11;
    private const double RoughNoise = 1e-5;
    private const int MostSteps = 200;
    private const int MostRoughSteps = 24;
    private const int MostBacktracks = 20;
    private const int MostRoughBacktracks = 2;

    private bool _isValueRough;
    private int _steps,
        _backtracks;

    /// <summary>What the next evaluation must give.</summary>
    public Need Need { get; private set; } = isNearMinimum ? LastNeed(finalNeed, precision) : Need.Derivatives;

    /// <summary>Whether the next evaluation may be rough.</summary>
    public bool IsRough { get; private set; } = !isNearMinimum || precision == Precision.Single;

    public bool HasValue { get; private set; }

    /// <summary>The objective at the point, in units of its own σ.</summary>
    public double Value { get; private set; }

    public double StepLength { get; private set; }

    /// <summary>
    /// Whether a search that finished on rough sums may stand. Where rounding could move it, as at a steep ρ, or its
    /// status is in doubt, it must go on in double precision.
    /// </summary>
    /// <param name="psi">Where it finished.</param>
    /// <param name="magnification">That of rounding, in the last solves.</param>
    /// <param name="variance">N times that of ρ. It is far from 1 where ρ is steep or the fit is fragile.</param>
    public static bool Settles(ReadOnlySpan<double> psi, double magnification, double variance) =>
        magnification <= MostMagnification
        && variance is > 0.01 and < 8
        && Bounds.IsClear(psi)
        && Bounds.WidestGap(psi) < 0.99 * Bounds.WideGap;

    /// <summary>Whether an objective, in the units of <see cref="Value"/>, is no worse than that.</summary>
    public readonly bool Accepts(double objective) =>
        objective <= Value + ((_isValueRough ? RoughNoise : Noise) * (1 + Math.Abs(Value)));

    /// <summary>After an answer that was not accepted.</summary>
    public StepAction Backtrack()
    {
        StepLength *= 0.4;
        Need = Need.Derivatives;
        return ++_backtracks > MostBacktracks ? StepAction.Fail
            : _isValueRough && _backtracks > MostRoughBacktracks ? AskAgainPrecisely()
            : StepAction.Move;
    }

    /// <summary>After an accepted answer, whose place is now the point, and given the step from there.</summary>
    public StepAction Advance(double value, double stepSize, double damping, bool isHeld, bool hasCollapsed)
    {
        Value = value;
        HasValue = true;
        _isValueRough = IsRough;
        _backtracks = 0;
        bool isLost = !double.IsFinite(damping + stepSize + value);
        if (IsRough && (hasCollapsed || isLost || isHeld))
        {
            // Nothing is decided on rough sums.
            return AskAgainPrecisely();
        }

        if (hasCollapsed || isLost || ++_steps > MostSteps)
        {
            return hasCollapsed ? StepAction.Collapse : StepAction.Fail;
        }

        if (!IsRough && stepSize <= Tolerance && (damping > 0 || isHeld || Need >= finalNeed))
        {
            // With damping it is a saddle or a plateau: Newton's method cannot leave it, and it is no minimum.
            return damping > 0 ? StepAction.Fail : StepAction.Finish;
        }

        bool mayEndRough = precision == Precision.Single && damping == 0;
        if (IsRough && mayEndRough && stepSize <= RoughTolerance && Need == Need.OuterProducts)
        {
            return StepAction.Finish;
        }

        IsRough &= (mayEndRough || stepSize >= NearlyDone) && _steps < MostRoughSteps;
        StepLength = 1;
        bool isNearlyDone = stepSize < (IsRough && mayEndRough ? RoughlyDone : NearlyDone);
        Need = isNearlyDone ? LastNeed(finalNeed, precision) : Need.Derivatives;
        return StepAction.Move;
    }

    // A rough request for outer products is also what makes a back end give its best rough sums.
    private static Need LastNeed(Need need, Precision of) => of == Precision.Single ? Need.OuterProducts : need;

    private StepAction AskAgainPrecisely()
    {
        IsRough = false;
        Need = Need.Derivatives;
        HasValue = false;
        return StepAction.Repeat;
    }
}
