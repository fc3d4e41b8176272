using System.Diagnostics.CodeAnalysis;

namespace Polyserial.Kernels.Gpu;

/// <summary>The one way to ILGPU. A trimmed or NativeAOT build must close it, as ILGPU cannot run there.</summary>
internal static class GpuSupport
{
    private const string Switch = "Polyserial.Gpu.IsSupported";

    [FeatureSwitchDefinition(Switch)]
    public static bool IsSupported => !AppContext.TryGetSwitch(Switch, out bool isOn) || isOn;

    public static IDeviceCatalog Catalog => IsSupported ? IlgpuCatalog.Instance : new EmptyCatalog();

    private sealed class EmptyCatalog : IDeviceCatalog
    {
        private const string Reason = "This build of the library has no GPU code.";

        public IReadOnlyList<DeviceInfo> Devices => [new("gpu", "none", 0, Reason)];

        public IGpu Open(DeviceInfo device) => throw new DeviceException(Reason);
    }
}
