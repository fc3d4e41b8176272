using ILGPU;
using ILGPU.Runtime;

namespace Polyserial.Kernels.Gpu;

/// <summary>
/// Kernels and the scan as loops over the buffers of ILGPU's CPU accelerator. Its own launches make system threads
/// meet at a barrier after every group, which takes a hundred times as long on a busy machine.
/// </summary>
internal static class Emulation
{
    public static Action<AcceleratorStream, Index1D, DeviceMemory> Of(Action<Index1D, DeviceMemory> kernel) =>
        (_, threads, memory) =>
        {
            for (int thread = 0; thread < threads; thread++)
            {
                kernel(thread, memory);
            }
        };

    public static void Scan(ArrayView<int> input, ArrayView<int> output)
    {
        for (int i = 0, sum = 0; i < input.Length; sum += input[i++])
        {
            output[i] = sum;
        }
    }
}
