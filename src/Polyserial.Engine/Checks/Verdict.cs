namespace Polyserial.Engine;

/// <summary>
/// How one back end compares with the reference. The errors are null for the reference itself, and after a fault.
/// </summary>
public sealed class Verdict
{
    internal const double EstimateTolerance = 1e-8;
    private const double StandardErrorTolerance = 1e-5;

    internal Verdict(string backend, string? device)
    {
        Backend = backend;
        Device = device;
    }

    /// <summary>The back end: reference, simd or gpu.</summary>
    public string Backend { get; }

    /// <summary>The device's name, or the width of the vectors.</summary>
    public string? Device { get; }

    /// <summary>The largest relative error of a kernel's sums.</summary>
    public double? SumError { get; internal init; }

    /// <summary>The largest error of ρ.</summary>
    public double? EstimateError { get; internal init; }

    /// <summary>The largest relative error of ρ's standard error.</summary>
    public double? StandardErrorError { get; internal init; }

    /// <summary>Robust fits of 500 rows a second, in a sweep that stores nothing.</summary>
    public double? FitsPerSecond { get; internal init; }

    /// <summary>What went wrong, other than an error over its limit.</summary>
    public string? Fault { get; internal init; }

    /// <summary>Whether the back end can be trusted.</summary>
    public bool Passed =>
        Fault is null
        && SumError is null or <= CheckCases.Tolerance
        && EstimateError is null or <= EstimateTolerance
        && StandardErrorError is null or <= StandardErrorTolerance;
}
