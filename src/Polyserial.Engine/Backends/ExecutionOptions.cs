using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine;

/// <summary>Where the sums over points are computed.</summary>
public enum Backend
{
    /// <summary>A GPU where one is usable and faster for the job, otherwise <see cref="Simd"/>.</summary>
    Auto,

    /// <summary>The processor's vector units.</summary>
    Simd,

    /// <summary>A CUDA or OpenCL device.</summary>
    Gpu,

    /// <summary>Plain scalar code in the paper's notation, for checking the others.</summary>
    Reference,
}

/// <summary>How a batch uses the machine. The number of threads never changes a result.</summary>
public sealed record ExecutionOptions
{
    /// <summary>The back end.</summary>
    public Backend Backend { get; init; }

    /// <summary>
    /// The precision of batches, sweeps and resamples. A single fit, and a bootstrap's to the full sample, is always
    /// in double precision.
    /// </summary>
    public Precision Precision { get; init; }

    /// <summary>The number of threads, or null for every core that the process, or its Slurm task, may use.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The GPUs to use, by the names that <see cref="Hardware.Devices"/> lists. Empty picks the first usable one.
    /// </summary>
    public IReadOnlyList<string> Devices { get; init; } = [];

    /// <summary>Is told when the engine changes course, as when a GPU fails and the job goes on without it.</summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>Is told when <see cref="Backend.Auto"/> moves to a GPU that it has found to be faster.</summary>
    public Action<Device>? OnDeviceChosen { get; init; }

    /// <summary>The number of threads that will be used.</summary>
    public int ThreadCount => Threads ?? Math.Min(Environment.ProcessorCount, SlurmAllocation ?? int.MaxValue);

    internal static ExecutionOptions Default { get; } = new();

    /// <summary>The devices to choose from in place of the machine's, for tests and for the model.</summary>
    internal IDeviceCatalog? Catalog { get; init; }

    // Many clusters do not confine a task to its cores, and trust it to keep to them.
    private static int? SlurmAllocation =>
        int.TryParse(
            Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK")
                ?? Environment.GetEnvironmentVariable("SLURM_CPUS_ON_NODE"),
            out int cores
        )
        && cores > 0
            ? cores
            : null;

    /// <summary>Checks the options, as every call that takes them does.</summary>
    /// <exception cref="ArgumentException">An option cannot be used.</exception>
    public void Validate()
    {
        BadArgument.ThrowIfUndefined(Backend, Setting.Backend);
        BadArgument.ThrowIf(Threads is < 1 or > 4096, $"{Setting.Threads} must be from 1 to 4096, not {Threads}.");
        BadArgument.ThrowIf(
            Devices.Count > 0 && Backend is Backend.Simd or Backend.Reference,
            $"{Setting.Devices} chooses a GPU. Use it with {Remedy.Use(Setting.Backend, "gpu")}, or leave it out."
        );
        BadArgument.ThrowIfUndefined(Precision, Setting.Precision);
        BadArgument.ThrowIf(
            Precision == Precision.Single && Backend == Backend.Reference,
            $"The reference has only double precision. Use {Remedy.Use(Setting.Backend, "simd")}, or leave out "
                + $"{Setting.Precision}."
        );
    }

    /// <summary>The same for a job that has no single precision.</summary>
    internal void ValidateAsDouble()
    {
        Validate();
        BadArgument.ThrowIf(
            Precision != Precision.Double,
            $"{Setting.Precision} is only for polyserial batches, bootstraps and sweeps. Leave it out."
        );
    }
}
