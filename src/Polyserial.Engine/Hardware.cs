using Polyserial.Engine.Checks;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Engine;

/// <summary>What this machine can compute on, and whether it does so correctly.</summary>
public static class Hardware
{
    /// <summary>The CUDA cards, then the OpenCL devices unless a CUDA card can be used, then the emulator.</summary>
    public static IReadOnlyList<Device> Devices() =>
        [.. DeviceCatalog.Instance.Devices.Select(info => new Device(info))];

    /// <summary>Checks back ends against the reference on generated sums and fits, and times them.</summary>
    /// <param name="execution">Which to check. <see cref="Backend.Auto"/> checks every one that can be used.</param>
    /// <returns>The reference, for its speed, and then each back end.</returns>
    /// <exception cref="BackendException">A device that was asked for is missing or unusable.</exception>
    public static IReadOnlyList<Verdict> Verify(ExecutionOptions? execution = null)
    {
        execution ??= ExecutionOptions.Default;
        execution.ValidateAsDouble();
        return [.. new Verification().Run(execution)];
    }
}
