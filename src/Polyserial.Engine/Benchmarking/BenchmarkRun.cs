namespace Polyserial.Engine;

/// <summary>What a device spends on one kernel, or on its uploads or downloads.</summary>
/// <param name="Name">The kernel's name, or upload, clear or download.</param>
/// <param name="SecondsPerFit">Its time with nothing else on the device, for each fit of the job.</param>
public readonly record struct BenchmarkStage(string Name, double SecondsPerFit);

/// <summary>One job's speed on one back end, in one precision. The figures are null after a fault.</summary>
public sealed class BenchmarkRun
{
    private const double SingleTolerance = 1e-5;

    internal BenchmarkRun(string job, ExecutionOptions execution)
    {
        Job = job;
        Backend = execution.Backend;
        Device = execution.Devices is [var device] ? device : null;
        Precision = execution.Precision;
    }

    /// <summary>The job: sweep, bootstrap or batch.</summary>
    public string Job { get; }

    /// <summary>The back end.</summary>
    public Backend Backend { get; }

    /// <summary>The device's name; null on the processor.</summary>
    public string? Device { get; }

    /// <summary>The precision.</summary>
    public Precision Precision { get; }

    /// <summary>The median over its turns, by the clock.</summary>
    public double? FitsPerSecond { get; internal init; }

    /// <summary>Its rate over the reference's.</summary>
    public double? TimesReference { get; internal init; }

    /// <summary>Its rate over that of simd in double precision, where that ran.</summary>
    public double? TimesSimd { get; internal init; }

    /// <summary>How many of the processor's cores it kept busy.</summary>
    public double? BusyCores { get; internal init; }

    /// <summary>The largest error of ρ; null for the reference itself.</summary>
    public double? EstimateError { get; internal init; }

    /// <summary>Where a device's time goes; empty on the processor.</summary>
    public IReadOnlyList<BenchmarkStage> Stages { get; internal init; } = [];

    /// <summary>Why the device could not run the job.</summary>
    public string? Fault { get; internal init; }

    /// <summary>Whether it ran, and each ρ was within 1e-8, or within 1e-5 in single precision.</summary>
    public bool Agrees =>
        Fault is null
        && (
            EstimateError is null
            || EstimateError <= (Precision == Precision.Single ? SingleTolerance : Verdict.EstimateTolerance)
        );
}
