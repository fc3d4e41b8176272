using System.Diagnostics;
using System.Runtime.CompilerServices;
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

    // Rows × fits that one thread of the simd back end gets through in about two seconds. NVIDIA's driver takes some
    // tenths of a second to start, and a second more when it first assembles the kernels.
    private const double WorkWorthCuda = 1e8;

    // About ten seconds, since ILGPU and an OpenCL driver compile for several.
    private const double WorkWorthOpenCl = 5e8;

    private static readonly string[] DeviceFiles =
    [
        "/dev/nvidiactl",
        "/proc/driver/nvidia",
        "/dev/kfd",
        "/dev/dri",
        "/dev/dxg",
    ];

    // The devices that have passed the self-check in this process.
    private static readonly ConditionalWeakTable<DeviceInfo, DeviceInfo> Checked = [];

    private readonly HashSet<string> _tried = [];
    private double? _leastWork = WorkWorthCuda * options.ThreadCount;

    public IDeviceCatalog Catalog => options.Catalog ?? DeviceCatalog.Instance;

    /// <summary>
    /// A look at the file system, which spares machines without a GPU the start of any driver. Apple's GPUs have no
    /// double precision.
    /// </summary>
    public virtual bool MayHaveGpu =>
        OperatingSystem.IsLinux() ? Array.Exists(DeviceFiles, Path.Exists) : !OperatingSystem.IsMacOS();

    /// <summary>What to check or time: the devices that were asked for, or under <c>auto</c> all that suit.</summary>
    /// <exception cref="BackendException">A device is missing or unusable.</exception>
    public DeviceInfo[] EveryWanted(Func<DeviceInfo, bool> suits) =>
        options.Backend == Backend.Gpu || options.Devices.Count > 0 ? Requested()
        : options.Backend == Backend.Auto ? [.. Catalog.Devices.Where(suits)]
        : [];

    /// <exception cref="BackendException">A device is missing, unusable or wrong.</exception>
    public IBackend OpenRequested()
    {
        var opened = new List<IGpu>();
        try
        {
            opened.AddRange(Requested().Select(OpenUnlessLost).OfType<IGpu>());
            return opened.Count > 0 ? Wrap(opened) : new CpuBackend(isReference: false, options.ThreadCount);
        }
        catch (DeviceException failure)
        {
            opened.ForEach(device => device.Dispose());
            throw new BackendException($"{failure.Message} Use the simd back end.", failure);
        }
    }

    /// <summary>Whether so many rows × fits would repay a kind of device that has not been tried yet.</summary>
    public bool IsWorthTrying(double work) => work >= _leastWork;

    /// <summary>
    /// What <c>auto</c> does with a job that <see cref="IsWorthTrying"/>: the first GPU that is right and faster than
    /// the processor, or null. Without a race of the job itself, they are timed on evaluations of the items' size.
    /// </summary>
    public IBackend? OpenIfFaster(double work, ItemSize size, Func<IBackend, bool>? race)
    {
        double worthAll = WorkWorthOpenCl * options.ThreadCount;
        bool triesAll = work >= worthAll;
        _leastWork = triesAll ? null : worthAll;
        if (!MayHaveGpu)
        {
            return null;
        }

        foreach (DeviceInfo info in triesAll ? Catalog.Devices : Catalog.OfKind(DeviceInfo.Cuda))
        {
            if (!(info.IsUsableGpu || info.IsBroken) || !_tried.Add(info.Name))
            {
                continue;
            }

            GpuBackend? loser = null;
            try
            {
                GpuBackend backend = loser = Wrap([OpenChecked(info)]);
                if (IsFaster(backend, size, race))
                {
                    options.OnDeviceChosen?.Invoke(new(info));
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

    /// <summary>
    /// A card that is lost may stay so until the process ends. Under <c>auto</c>, the later calls of a loop go on
    /// without it, as the call that lost it did.
    /// </summary>
    private IGpu? OpenUnlessLost(DeviceInfo info)
    {
        try
        {
            return OpenChecked(info);
        }
        catch (DeviceException failure) when (options.Backend == Backend.Auto && Checked.TryGetValue(info, out _))
        {
            options.OnNotice?.Invoke($"{failure.Message} Going on without it.");
            return null;
        }
    }

    private IGpu OpenChecked(DeviceInfo info)
    {
        IGpu device = Catalog.Open(info);
        if (Checked.TryGetValue(info, out _))
        {
            return device;
        }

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
            Checked.TryAdd(info, info);
            return device;
        }
        catch
        {
            device.Dispose();
            throw;
        }
    }

    private DeviceInfo[] Requested() =>
        options.Devices.Count > 0 ? [.. options.Devices.Distinct().Select(Named)] : [FirstUsable()];

    private DeviceInfo FirstUsable() =>
        Catalog.Devices.FirstOrDefault(device => device.IsUsableGpu)
        ?? throw new BackendException(
            "There is no usable GPU. "
                + string.Concat(
                    Catalog
                        .Devices.Where(device => device.Obstacle is not null && device.Name != DeviceInfo.EmulatorName)
                        .Select(device => $"{device.Name}: {device.Obstacle} ")
                )
                + "Use the simd back end"
                + (DeviceCatalog.HasIlgpu ? ", or the device 'emulator' to check the GPU code without one." : ".")
        );

    private DeviceInfo Named(string name)
    {
        // Where a whole kind is absent, its one entry says why.
        string kind = DeviceInfo.KindOf(name);
        IReadOnlyList<DeviceInfo> ofKind = Catalog.OfKind(kind);
        bool Answers(DeviceInfo device) => device.Name == name || (device.Name == kind && device.Obstacle is not null);
        return ofKind.FirstOrDefault(Answers) switch
        {
            null => throw new BackendException($"There is no device '{name}'. {Choices(ofKind)}"),
            { Obstacle: { } obstacle } => throw new BackendException(
                $"{name} cannot be used. {obstacle} {Choices(ofKind)}"
            ),
            var device => device,
        };
    }

    // OpenCL is not loaded for a message.
    private string Choices(IEnumerable<DeviceInfo> ofKind)
    {
        IEnumerable<DeviceInfo> known = ofKind
            .Union(Catalog.OfKind(DeviceInfo.Cuda))
            .Union(Catalog.OfKind(DeviceInfo.EmulatorName));
        string usable = string.Join(", ", known.Where(device => device.Obstacle is null).Select(device => device.Name));
        return usable.Length > 0 ? $"Use the simd back end, or one of: {usable}." : "Use the simd back end.";
    }
}
