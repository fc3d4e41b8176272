using System.Globalization;
using Polyserial.Engine;
using Polyserial.Kernels.Gpu;

namespace Polyserial.Bench.Gpu;

/// <summary>
/// A model of two cards' speed over simd's, and beside it the measured speed of any GPU that is found.
/// </summary>
internal static class GpuThroughput
{
    private const int Rounds = 7;
    private const int WarmUps = 10;

    private static readonly Precision[] Precisions = [Precision.Double, Precision.Single];

    /// <summary>An argument scales the jobs down, for a quick look.</summary>
    [BenchCommand("gpu", "A model of GPU throughput, and the measured throughput of this machine's GPUs.")]
    public static void Run(string[] arguments)
    {
        double scale = arguments is [var given] ? double.Parse(given, CultureInfo.InvariantCulture) : 1;

        // Executing PTX is slow, so the model takes a share of each job, with parts and batches of the full size.
        Modelled[] models = [.. Jobs(scale / 10, scale / 4).SelectMany(Model)];
        Console.WriteLine("A model, not a measurement. Only the host's times are measured, on this machine.\n");
        PrintCosts(models);
        Console.WriteLine();
        Markdown.Header(["million fits a second (times simd's in double; in single)", .. models.Select(m => m.Name)]);
        void Row(string name, Func<Modelled, double> seconds) =>
            Markdown.Row([name, .. models.Select(model => Speed(model.Job, seconds(model), model.OnSimd))]);
        Row($"model: simd on {CardModel.Cores} cores", model => CardModel.SecondsWithout(model.Job, model.Simd));
        foreach (CardModel card in CardModel.All)
        {
            Row($"model: {card.Name} with those cores", model => card.Seconds(model.Job, model.Host, model.Work));
        }

        PrintMeasured(Jobs(scale, scale));
    }

    private static GpuJob[] Jobs(double ofPreset, double ofBootstrap) =>
        [GpuJob.MainPreset((int)Math.Ceiling(5000 * ofPreset)), GpuJob.Resamples((int)(100_000 * ofBootstrap))];

    /// <summary>The job in double precision, and in single.</summary>
    private static IEnumerable<Modelled> Model(GpuJob job)
    {
        TapedDevice[] devices = [new(), new()];
        ExecutionOptions[] simd = Array.ConvertAll(Precisions, precision =>
            new ExecutionOptions { Backend = Backend.Simd, Threads = 2, Precision = precision }
        );
        ExecutionOptions[] gpu =
            [.. simd.Select((own, i) => own with { Backend = Backend.Gpu, Catalog = devices[i] })];
        foreach ((ExecutionOptions execution, TapedDevice device) in gpu.Zip(devices))
        {
            job.Run(execution, onOpen: () => device.Work = new());
            device.PlaysBack = true;

            // The runtime goes on compiling for so many of these short runs, which a job that is worth a GPU outlasts.
            for (int i = 0; i < WarmUps; i++)
            {
                job.Run(execution);
            }
        }

        HostTimes[] Round() => [.. simd.Concat(gpu).Select(execution => job.Run(execution))];
        HostTimes[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Round())];
        HostTimes Best(int rival) => Least(rounds.Select(round => round[rival]));
        double[] onSimd = [CardModel.SecondsWithout(job, Best(0)), CardModel.SecondsWithout(job, Best(1))];
        return Precisions.Select(
            (precision, i) => new Modelled(job, precision, Best(i), Best(2 + i), devices[i].Work, onSimd[..(i + 1)])
        );
    }

    /// <summary>Pauses are the median, since the best round may be one that just escaped a collection.</summary>
    private static HostTimes Least(IEnumerable<HostTimes> rounds) =>
        rounds.MinBy(times => times.Total)! with
        {
            Pauses = rounds.Select(times => times.Pauses).Order().ElementAt(Rounds / 2),
        };

    private static void PrintCosts(Modelled[] models)
    {
        void Row(string name, string format, Func<Modelled, double> total) =>
            Markdown.Row([
                name,
                .. models.Select(model =>
                    (total(model) / model.Job.Fits).ToString(format, CultureInfo.InvariantCulture)
                ),
            ]);
        void Time(string name, Func<Modelled, double> seconds) =>
            Row(name + ", ns", "N0", model => 1e9 * seconds(model));

        Markdown.Header(["for each fit", .. models.Select(model => model.Name)]);
        Time("measured: processor time on simd", model => model.Simd.Total);
        Time("measured: processor time with a GPU", model => model.Host.Total);
        Row("counted: FP64 instructions", "N0", model => model.Work.Launches.Sum(launch => launch.Fp64Slots));
        Row("counted: other instructions", "N0", model => model.Work.Launches.Sum(launch => launch.OtherSlots));
        Row("counted: bytes of device memory", "N0", model => model.Work.Launches.Sum(launch => launch.Bytes));
        Row("counted: bytes over the bus", "N0", model => model.Work.BusBytes);
        foreach (CardModel card in CardModel.All)
        {
            Time($"model: the {card.Name} is busy", model => card.Loads(model.Host, model.Work)[0].Seconds);
        }

        CardModel any = CardModel.All[0];
        foreach ((int index, (string name, _)) in any.Loads(models[0].Host, models[0].Work).Index().Skip(1))
        {
            Time($"model: load on {name}", model => any.Loads(model.Host, model.Work)[index].Seconds);
        }

        Time($"model: latency on the {any.Name}, shared by the threads", model =>
            any.Idle(model.Work) / CardModel.Cores
        );
        Time("model: the summary and garbage collection", model => CardModel.Serial(model.Job, model.Host));
        Time("model: the same on simd", model => CardModel.Serial(model.Job, model.Simd));
    }

    private static void PrintMeasured(GpuJob[] jobs)
    {
        DeviceInfo[] devices = [.. DeviceCatalog.Instance.Devices.Where(device => device.IsUsableGpu)];
        if (devices.Length == 0)
        {
            Console.WriteLine("\nThere is no usable GPU here, so none was measured.");
            return;
        }

        static double Seconds(GpuJob job, ExecutionOptions execution) =>
            Enumerable.Range(0, 3).Min(_ => job.Run(execution).Wall);

        double[][] simd = Array.ConvertAll(jobs, job =>
            Array.ConvertAll(Precisions, own => Seconds(job, new() { Backend = Backend.Simd, Precision = own }))
        );
        void Row(string name, Func<int, int, double> seconds) =>
            Markdown.Row([
                name,
                .. from job in Enumerable.Range(0, jobs.Length)
                   from i in Enumerable.Range(0, Precisions.Length)
                   select Speed(jobs[job], seconds(job, i), simd[job][..(i + 1)]),
            ]);

        Row($"measured: simd on {new ExecutionOptions().ThreadCount} cores", (job, i) => simd[job][i]);
        foreach (DeviceInfo device in devices)
        {
            var execution = new ExecutionOptions { Backend = Backend.Gpu, Devices = [device.Name] };
            Session? open = null;
            double opening = Workloads.Seconds(() => open = new(execution));
            using (open)
            {
                Row($"measured: {device.Name}, {device.Description}, after {opening:F1} s to open it", (job, i) =>
                    Seconds(jobs[job], execution with { Precision = Precisions[i] })
                );
            }
        }
    }

    private static string Speed(GpuJob job, double seconds, double[] onSimd) =>
        $"{job.Fits / seconds / 1e6:F2} ({string.Join("; ", onSimd.Select(simd => $"{simd / seconds:F1}×"))})";

    /// <summary>OnSimd holds simd's seconds in double precision, and then in the job's own if that differs.</summary>
    private sealed record Modelled(
        GpuJob Job,
        Precision Precision,
        HostTimes Simd,
        HostTimes Host,
        DeviceWork Work,
        double[] OnSimd
    )
    {
        public string Name => Job.Name + (Precision == Precision.Single ? ", single" : "");
    }
}
