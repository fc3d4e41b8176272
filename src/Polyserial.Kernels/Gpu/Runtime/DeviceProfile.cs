namespace Polyserial.Kernels.Gpu;

/// <summary>The machine's devices, with a record of the time that each kernel and each kind of copy takes.</summary>
internal sealed class DeviceProfile : IDeviceCatalog
{
    private readonly Lock _alone = new();

    /// <summary>By stage, in the order of their first use. Read or clear it only while no job runs.</summary>
    public OrderedDictionary<string, double> Seconds { get; } = [];

    public IReadOnlyList<DeviceInfo> Devices => DeviceCatalog.Instance.Devices;

    public IReadOnlyList<DeviceInfo> OfKind(string kind) => DeviceCatalog.Instance.OfKind(kind);

    public IGpu Open(DeviceInfo device) => DeviceCatalog.Instance.Find(device).Open(this);

    /// <summary>Steps take turns, since streams that share the device would lengthen each other's.</summary>
    public void Time(string stage, DeviceStream stream, Action step)
    {
        lock (_alone)
        {
            Seconds[stage] = Seconds.GetValueOrDefault(stage) + stream.SecondsOf(step);
        }
    }
}
