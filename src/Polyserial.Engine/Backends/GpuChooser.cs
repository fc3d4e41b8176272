using System.Diagnostics;
using Polyserial.Engine.Batching;
using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Simd;

namespace Polyserial.Engine.Backends;

/// <summary>Opens the devices that were asked for, or under <c>auto</c> the one that earns the job.</summary>
internal class GpuChooser(ExecutionOptions options)
{
    private const int SelfCheckCases = 22;

    // A GPU must win clearly, where the race leaves out the upload and the host's steps.
    private const double Margin = 1.5;

    private static readonly string[] DeviceFiles = ["/dev/nvidiactl", "/dev/kfd", "/dev/dri", "/dev/dxg"];

    public IDeviceCatalog Catalog => options.Catalog ?? GpuSupport.Catalog;

    /// <summary>
    /// A look at the file system, which spares machines without a GPU the start of ILGPU and of OpenCL drivers.
    /// </summary>
    public virtual bool MayHaveGpu => !OperatingSystem.IsLinux() || Array.Exists(DeviceFiles, Path.Exists);

    /// <exception cref="BackendException">This build has none.</exception>
    public static void RequireGpuCode()
    {
        if (!GpuSupport.IsSupported)
        {
            throw new BackendException(GpuSupport.Absence);
        }
    }

    /// <exception cref="BackendException">A device is missing or unusable.</exception>
    public DeviceInfo[] Requested()
    {
        RequireGpuCode();
        return options.Devices.Count > 0 ? [.. options.Devices.Distinct().Select(Named)] : [FirstUsable()];
    }

    /// <exception cref="BackendException">A device is missing, unusable or wrong.</exception>
    public GpuBackend OpenRequested()
    {
        var opened = new List<IGpu>();
        try
        {
            opened.AddRange(Requested().Select(OpenChecked));
            return Wrap(opened);
        }
        catch (DeviceException failure)
        {
            opened.ForEach(device => device.Dispose());
            throw new BackendException($"{failure.Message} Use the simd back end.", failure);
        }
    }

    /// <summary>What <c>auto</c> does with a job that is long enough to want a GPU. Null keeps the processor.</summary>
    public IBackend? OpenForLongJob(ItemSize size, Func<IBackend, bool>? race)
    {
        if (GpuSupport.IsSupported)
        {
            return MayHaveGpu ? OpenIfFaster(size, race) : null;
        }

        // Apple's GPUs have no double precision, so no build could use one.
        if (!OperatingSystem.IsMacOS())
        {
            options.OnNotice?.Invoke($"A GPU may be faster for a job this long. {GpuSupport.Absence}");
        }

        return null;
    }

    /// <summary>
    /// The first GPU that is right and faster than the processor; or null. Without a race of the job itself, they are
    /// timed on evaluations of the items' size.
    /// </summary>
    public IBackend? OpenIfFaster(ItemSize size, Func<IBackend, bool>? race)
    {
        foreach (DeviceInfo info in Catalog.Devices.Where(device => device.IsUsableGpu))
        {
            GpuBackend? loser = null;
            try
            {
                GpuBackend backend = loser = Wrap([OpenChecked(info)]);
                if (IsFaster(backend, size, race))
                {
                    options.OnNotice?.Invoke(
                        $"Using {info.Name} ({info.Description}), which is faster than simd for this job."
                    );
                    loser = null;
                    return backend;
                }
            }
            catch (DeviceException failure)
            {
                options.OnNotice?.Invoke($"{failure.Message} Going on without it.");
            }
            finally
            {
                loser?.Dispose();
            }
        }

        return null;
    }

    protected virtual bool IsFaster(GpuBackend backend, ItemSize size, Func<IBackend, bool>? race) =>
        (race?.Invoke(backend) ?? EvaluatesFaster(backend, size)) && !backend.HasFailed(0);

    private bool EvaluatesFaster(GpuBackend backend, ItemSize size)
    {
        int rows = Math.Clamp(size.Rows, 10, 1 << 20),
            count = Math.Clamp((2 << 20) / rows, 1, 4096);
        Evaluation[] requests =
        [
            .. Enumerable.Range(0, count).Select(seed => CheckCases.Generate(rows, 5, 0.5, 0.5, seed)),
        ];
        using IEvaluator gpu = backend.CreateEvaluator(0),
            simd = SimdEvaluator.Create();
        return Margin * BestSeconds(gpu, requests) < BestSeconds(simd, requests) / options.ThreadCount;
    }

    private static void Require(DeviceInfo info, string what, double error, double tolerance)
    {
        if (!(error <= tolerance))
        {
            throw new DeviceException(
                FormattableString.Invariant($"{info.Name} failed its self-check: its {what} are off by {error:0.0e0}.")
            );
        }
    }

    private static double BestSeconds(IEvaluator evaluator, Evaluation[] requests) =>
        Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                evaluator.Evaluate(requests);
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });

    private GpuBackend Wrap(IReadOnlyList<IGpu> devices) =>
        new(devices, options.ThreadCount, options.Backend == Backend.Auto ? options.OnNotice ?? (_ => { }) : null);

    private IGpu OpenChecked(DeviceInfo info)
    {
        IGpu device = Catalog.Open(info);
        try
        {
            using IDeviceQueue queue = device.CreateQueue();
            using var evaluator = new GpuEvaluator(queue, device.BackendName, 1 << 18);
            Require(info, "sums", CheckCases.WorstError(evaluator, SelfCheckCases), CheckCases.Tolerance);
            Require(
                info,
                "rough sums",
                CheckCases.WorstRoughError(evaluator, SelfCheckCases),
                CheckCases.RoughTolerance
            );
            Require(info, "batches", BatchCases.WorstError(queue), BatchCases.Tolerance);
            return device;
        }
        catch
        {
            device.Dispose();
            throw;
        }
    }

    private DeviceInfo FirstUsable() =>
        Catalog.Devices.FirstOrDefault(device => device.IsUsableGpu)
        ?? throw new BackendException(
            "There is no usable GPU. "
                + string.Concat(
                    Catalog.Devices.Where(d => d.Obstacle is not null).Select(d => $"{d.Name}: {d.Obstacle} ")
                )
                + "Use the simd back end, or the device 'emulator' to check the GPU code without one."
        );

    private DeviceInfo Named(string name) =>
        Catalog.Devices.FirstOrDefault(device => device.Name == name) switch
        {
            null => throw new BackendException(
                $"There is no device '{name}'. The usable ones are: "
                    + $"{string.Join(", ", Catalog.Devices.Where(d => d.Obstacle is null).Select(d => d.Name))}."
            ),
            { Obstacle: { } obstacle } => throw new BackendException(
                $"{name} cannot be used. {obstacle} Choose another device, or the simd back end."
            ),
            var device => device,
        };
}
