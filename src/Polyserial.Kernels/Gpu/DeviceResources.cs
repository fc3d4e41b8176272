using ILGPU.Runtime;

namespace Polyserial.Kernels.Gpu;

internal static class DeviceResources
{
    /// <summary>
    /// Disposes a resource. A device that has failed also fails to free things, which must not cost the results.
    /// </summary>
    public static void Release(IDisposable? resource)
    {
        try
        {
            resource?.Dispose();
        }
        catch (AcceleratorException)
        {
            // The failure was reported when it happened.
        }
    }
}
