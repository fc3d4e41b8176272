using System.Runtime.InteropServices;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Kernels.Tests;

/// <summary>
/// Runs the OpenCL C that ILGPU generates on PoCL, which ILGPU's own runtime refuses for lacking the generic address
/// space. Every pointer in the kernels is global, so renaming that address space changes nothing else.
/// </summary>
internal sealed unsafe class PoclQueue : IDeviceQueue
{
    private const string Library = "libOpenCL.so.1";
    private const int PlatformName = 0x0902;

    private static readonly Lazy<(nint Context, nint Device, (nint Program, string Name)[] Kernels)?> Compiled = new(
        Compile
    );

    private readonly (nint Memory, long Bytes)[] _buffers = new (nint, long)[Enum.GetValues<DeviceBuffer>().Length];
    private readonly nint _queue;
    private readonly nint[] _kernels;

    private PoclQueue()
    {
        _queue = Checked(
            clCreateCommandQueue(Compiled.Value.Value.Context, Compiled.Value.Value.Device, 0, out int error),
            error
        );
        _kernels = Array.ConvertAll(Compiled.Value.Value.Kernels, kernel =>
            Checked(clCreateKernel(kernel.Program, Ascii(kernel.Name), out int error), error)
        );
    }

    public static PoclQueue OpenOrSkip()
    {
        Assert.False(
            Compiled.Value is null && Environment.GetEnvironmentVariable("POLYSERIAL_REQUIRE_POCL") == "1",
            "PoCL is required, and was not found."
        );
        Assert.SkipWhen(Compiled.Value is null, "PoCL is not installed (Debian: pocl-opencl-icd).");
        return new();
    }

    public void Upload(DeviceBuffer buffer, ReadOnlySpan<double> values) =>
        Write(buffer, MemoryMarshal.AsBytes(values));

    public void Upload(DeviceBuffer buffer, ReadOnlySpan<int> values) => Write(buffer, MemoryMarshal.AsBytes(values));

    // NaN shows up any read of what no kernel wrote.
    public void Reserve(DeviceBuffer buffer, int length) =>
        Upload(buffer, Enumerable.Repeat(double.NaN, length).ToArray());

    public void Launch(DeviceKernel kernel, int threads)
    {
        nint handle = _kernels[(int)kernel];
        Check(clSetKernelArg(handle, _buffers.Length, sizeof(int), &threads));
        for (int i = 0; i < _buffers.Length; i++)
        {
            nint memory = _buffers[i].Memory;
            var view = new View(
                0,
                _buffers[i].Bytes
                    / ((DeviceBuffer)i is DeviceBuffer.Categories or DeviceBuffer.Plan ? sizeof(int) : sizeof(double))
            );
            Check(clSetKernelArg(handle, i, sizeof(nint), &memory));
            Check(clSetKernelArg(handle, _buffers.Length + 1 + i, sizeof(View), &view));
        }

        nint group = 32,
            global = (threads + group - 1) / group * group;
        Check(clEnqueueNDRangeKernel(_queue, handle, 1, null, &global, &group, 0, 0, 0));
    }

    public void Download(Span<double> sums)
    {
        fixed (double* target = sums)
        {
            Check(
                clEnqueueReadBuffer(
                    _queue,
                    _buffers[(int)DeviceBuffer.Sums].Memory,
                    1,
                    0,
                    sums.Length * sizeof(double),
                    target,
                    0,
                    0,
                    0
                )
            );
        }
    }

    public void Dispose()
    {
        _buffers
            .Where(buffer => buffer.Memory != 0)
            .ToList()
            .ForEach(buffer => Check(clReleaseMemObject(buffer.Memory)));
        Check(clReleaseCommandQueue(_queue));
    }

    private static (nint, nint, (nint, string)[])? Compile()
    {
        nint[] platforms = new nint[16];
        if (
            !NativeLibrary.TryLoad(Library, out _)
            || clGetPlatformIDs(platforms.Length, platforms, out int count) != 0
            || platforms.Take(count).FirstOrDefault(IsPocl) is not (not 0 and nint platform)
        )
        {
            return null;
        }

        Check(clGetDeviceIDs(platform, uint.MaxValue, 1, out nint device, 0));
        nint context = Checked(clCreateContext(0, 1, ref device, 0, 0, out int error), error);
        using var compiler = new OfflineCompiler();
        return (
            context,
            device,
            [
                .. Enum.GetValues<DeviceKernel>()
                    .Select(compiler.OpenCl)
                    .Select(kernel => (Build(context, kernel.Source), kernel.Name)),
            ]
        );
    }

    private static nint Build(nint context, string source)
    {
        fixed (byte* text = Ascii(source.Replace("__generic", "__global")))
        {
            nint program = Checked(clCreateProgramWithSource(context, 1, &text, 0, out int error), error);
            Check(clBuildProgram(program, 0, 0, Ascii("-cl-std=CL1.2"), 0, 0));
            return program;
        }
    }

    private static bool IsPocl(nint platform)
    {
        byte[] name = new byte[256];
        Check(clGetPlatformInfo(platform, PlatformName, name.Length, name, 0));
        return name.AsSpan().StartsWith("Portable Computing Language"u8);
    }

    private static byte[] Ascii(string text) => System.Text.Encoding.ASCII.GetBytes(text + '\0');

    private static void Check(int error) => Assert.True(error == 0, $"OpenCL error {error}");

    private static nint Checked(nint handle, int error)
    {
        Check(error);
        return handle;
    }

    private void Write(DeviceBuffer buffer, ReadOnlySpan<byte> bytes)
    {
        const int ReadWriteCopy = 1 | 32;
        ref (nint Memory, long Bytes) held = ref _buffers[(int)buffer];
        Check(held.Memory == 0 ? 0 : clReleaseMemObject(held.Memory));
        fixed (byte* source = bytes)
        {
            held = (
                Checked(
                    clCreateBuffer(Compiled.Value.Value.Context, ReadWriteCopy, bytes.Length, source, out int error),
                    error
                ),
                bytes.Length
            );
        }
    }

    [DllImport(Library)]
    private static extern int clGetPlatformIDs(int room, [Out] nint[] platforms, out int count);

    [DllImport(Library)]
    private static extern int clGetPlatformInfo(nint platform, int name, nint room, [Out] byte[] value, nint size);

    [DllImport(Library)]
    private static extern int clGetDeviceIDs(nint platform, ulong type, int room, out nint device, nint count);

    [DllImport(Library)]
    private static extern nint clCreateContext(
        nint properties,
        int count,
        ref nint device,
        nint notify,
        nint data,
        out int error
    );

    [DllImport(Library)]
    private static extern nint clCreateCommandQueue(nint context, nint device, ulong properties, out int error);

    [DllImport(Library)]
    private static extern nint clCreateProgramWithSource(
        nint context,
        int count,
        byte** sources,
        nint lengths,
        out int error
    );

    [DllImport(Library)]
    private static extern int clBuildProgram(
        nint program,
        int count,
        nint devices,
        byte[] options,
        nint notify,
        nint data
    );

    [DllImport(Library)]
    private static extern nint clCreateKernel(nint program, byte[] name, out int error);

    [DllImport(Library)]
    private static extern nint clCreateBuffer(nint context, ulong flags, nint size, void* source, out int error);

    [DllImport(Library)]
    private static extern int clSetKernelArg(nint kernel, int index, nint size, void* value);

    [DllImport(Library)]
    private static extern int clEnqueueNDRangeKernel(
        nint queue,
        nint kernel,
        int dimensions,
        nint* offset,
        nint* global,
        nint* group,
        int waits,
        nint events,
        nint done
    );

    [DllImport(Library)]
    private static extern int clEnqueueReadBuffer(
        nint queue,
        nint buffer,
        int blocking,
        nint offset,
        nint size,
        void* target,
        int waits,
        nint events,
        nint done
    );

    [DllImport(Library)]
    private static extern int clReleaseMemObject(nint buffer);

    [DllImport(Library)]
    private static extern int clReleaseCommandQueue(nint queue);

    private readonly record struct View(int Offset, long Length);
}
