namespace Polyserial.Kernels.Rules;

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
internal struct StepControl(bool isNearMinimum, Need finalNeed, bool mayEndRough)
{
    private const double Tolerance = 1e-6;

    // Convergence is quadratic, so the evaluation after a step this small is likely the last.
    private const double NearlyDone = 6e-4;

    // The same two for single precision. The last step leaves an error of about its square.
    private const double RoughTolerance = 2e-4;
    private const double RoughlyDone = 2e-2;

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
    public Need Need { get; private set; } = isNearMinimum ? LastNeed(finalNeed, mayEndRough) : Need.Derivatives;

    /// <summary>Whether the next evaluation may be rough.</summary>
    public bool IsRough { get; private set; } = !isNearMinimum || mayEndRough;

    public bool HasValue { get; private set; }

    /// <summary>The objective at the point, in units of its own σ.</summary>
    public double Value { get; private set; }

    public double StepLength { get; private set; }

    /// <summary>
    /// The state that a device has kept between two kernels. Its searches all end with outer products.
    /// </summary>
    public static StepControl Unpack(int bits, double value, double stepLength) =>
        new(isNearMinimum: false, Need.OuterProducts, mayEndRough: (bits & 4) != 0)
        {
            Need = (Need)(bits & 3),
            IsRough = (bits & 8) != 0,
            HasValue = (bits & 16) != 0,
            _isValueRough = (bits & 32) != 0,
            _backtracks = (bits >> 8) & 255,
            _steps = bits >> 16,
            Value = value,
            StepLength = stepLength,
        };

    /// <summary>All of the state but its two doubles.</summary>
    public readonly int Pack() =>
        (int)Need
        | (mayEndRough ? 4 : 0)
        | (IsRough ? 8 : 0)
        | (HasValue ? 16 : 0)
        | (_isValueRough ? 32 : 0)
        | (_backtracks << 8)
        | (_steps << 16);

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
        bool isLost = !Finite.Is(damping + stepSize + value);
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

        bool endsRough = mayEndRough && damping == 0;
        if (IsRough && endsRough && stepSize <= RoughTolerance && Need == Need.OuterProducts)
        {
            return StepAction.Finish;
        }

        IsRough &= (endsRough || stepSize >= NearlyDone) && _steps < MostRoughSteps;
        StepLength = 1;
        bool isNearlyDone = stepSize < (IsRough && endsRough ? RoughlyDone : NearlyDone);
        Need = isNearlyDone ? LastNeed(finalNeed, mayEndRough) : Need.Derivatives;
        return StepAction.Move;
    }

    // A rough request for outer products is also what makes a back end give its best rough sums.
    private static Need LastNeed(Need need, bool mayEndRough) => mayEndRough ? Need.OuterProducts : need;

    private StepAction AskAgainPrecisely()
    {
        IsRough = false;
        Need = Need.Derivatives;
        HasValue = false;
        return StepAction.Repeat;
    }
}
