using System.Runtime.Intrinsics.X86;

namespace Polyserial.Kernels.Simd;

/// <summary>Has the start of some values brought into the cache, while the processor goes on with other work.</summary>
internal static class Prefetch
{
    // Beyond this the processor sees the pattern of the reads by itself.
    private const int MostBytes = 4096;
    private const int CacheLine = 64;

    public static unsafe void Start(ReadOnlySpan<byte> bytes)
    {
        fixed (byte* first = bytes)
        {
            for (int i = 0; Sse.IsSupported && i < Math.Min(bytes.Length, MostBytes); i += CacheLine)
            {
                Sse.Prefetch1(first + i);
            }
        }
    }
}
