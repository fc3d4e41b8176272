using System.Globalization;
using Polyserial.Engine;

namespace Polyserial.Bench.Gpu;

/// <summary>A model of three cards' speed over simd's.</summary>
internal static class GpuThroughput
{
    // Executing PTX is slow, so a job is counted on two batches of the full size.
    private const int CountedFits = 16_380;

    // The main preset's own size.
    private const int TimedFits = 300_000;
    private const int Rounds = 3;
    private const int WarmUps = 8;

    /// <summary>A first job of this many fits takes simd some ten seconds.</summary>
    private const double FirstJob = 1e7;

    private static readonly Precision[] Precisions = [Precision.Double, Precision.Single];

    /// <summary>
    /// A number scales the jobs down, for a quick look, and "main" or "bootstrap" takes only that job.
    /// </summary>
    [BenchCommand("gpu", "A model of GPU throughput.")]
    public static void Run(string[] arguments)
    {
        double scale = arguments is [[>= '0' and <= '9', ..] given, ..]
            ? double.Parse(given, CultureInfo.InvariantCulture)
            : 1;
        Func<int, GpuJob>[] jobs = arguments switch
        {
            [.., "main"] => [GpuJob.MainPreset],
            [.., "bootstrap"] => [GpuJob.Resamples],
            _ => [GpuJob.MainPreset, GpuJob.Resamples],
        };
        (int counted, int timed) = ((int)(scale * CountedFits), (int)(scale * TimedFits));
        Modelled[] models = [.. jobs.SelectMany(job => Model(job(counted), job(timed)))];
        Console.WriteLine("A model, not a measurement. Only the host's times are measured, on this machine.\n");
        PrintCosts(models);
        Console.WriteLine();
        PrintKernels(models);
        Console.WriteLine();
        Markdown.Header(["million fits a second (times simd's in double; in single)", .. models.Select(m => m.Name)]);
        void Row(string name, Func<Modelled, double> seconds) =>
            Markdown.Row([name, .. models.Select(model => Speed(seconds(model), model.OnSimd))]);
        Row($"model: simd on {CardModel.Cores} cores", model => model.OnSimd[^1]);
        foreach (CardModel card in CardModel.All)
        {
            Row($"model: {card.Name}, a first job of {FirstJob:N0} fits", model =>
                card.Seconds(model.Host, model.Work) + (CardModel.SecondsToAllocate(model.Work) / FirstJob)
            );
            Row($"model: {card.Name}, later jobs", model => card.Seconds(model.Host, model.Work));
        }
    }

    /// <summary>The job in double precision, and in single.</summary>
    private static IEnumerable<Modelled> Model(GpuJob counted, GpuJob timed)
    {
        ExecutionOptions[] simd = Array.ConvertAll(Precisions, precision =>
            new ExecutionOptions { Backend = Backend.Simd, Threads = 2, Precision = precision }
        );
        var gpu = new ExecutionOptions[simd.Length];
        var works = new DeviceWork[simd.Length];
        for (int i = 0; i < simd.Length; i++)
        {
            var device = new TapedDevice();
            gpu[i] = simd[i] with { Backend = Backend.Gpu, Catalog = device };
            counted.Run(gpu[i] with { Threads = 1 }, onOpen: () => works[i] = device.Record(counted.Fits));
            device.PlaysBack = true;
        }

        // The runtime goes on compiling for so many short runs, which a job that is worth a GPU outlasts.
        ExecutionOptions[] rivals = [.. simd, .. gpu];
        for (int i = 0; i < WarmUps; i++)
        {
            counted.Run(rivals[i % rivals.Length]);
            timed.Run(gpu[i % gpu.Length]);
        }

        HostTimes[] Round() => Array.ConvertAll(rivals, execution => timed.Run(execution));
        HostTimes[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Round())];
        HostTimes Best(int rival) => Least(rounds.Select(round => round[rival]), isSimd: rival < simd.Length);
        double[] onSimd = [CardModel.SecondsWithout(Best(0)), CardModel.SecondsWithout(Best(1))];
        return Precisions.Select(
            (precision, i) =>
                new Modelled(timed.Name + (i > 0 ? ", single" : ""), Best(i), Best(2 + i), works[i], onSimd[..(i + 1)])
        );
    }

    /// <summary>
    /// The best round may be one that just escaped a collection, so a card is charged the median of the pauses. They
    /// are timed by the clock, which a busy machine stretches, so simd is charged the least.
    /// </summary>
    private static HostTimes Least(IEnumerable<HostTimes> rounds, bool isSimd) =>
        rounds.MinBy(times => times.Total)! with
        {
            Pauses = rounds.Select(times => times.Pauses).Order().ElementAt(isSimd ? 0 : Rounds / 2),
        };

    private static void PrintCosts(Modelled[] models)
    {
        void Row(string name, Func<Modelled, double> value) =>
            Markdown.Row([name, .. models.Select(model => value(model).ToString("N0", CultureInfo.InvariantCulture))]);
        void Time(string name, Func<Modelled, double> seconds) => Row(name + ", ns", model => 1e9 * seconds(model));
        void Count(string name, Func<LaunchCost, long> each) =>
            Row("counted: " + name, model => (double)model.Work.Launches.Sum(each) / model.Work.Fits);

        Markdown.Header(["for each fit", .. models.Select(model => model.Name)]);
        Time("measured: processor time on simd", model => model.Simd.Total);
        Time("measured: processor time with a GPU", model => model.Host.Total);
        Time("measured: of that, the calling thread's", model => model.Host.Caller);
        Count("FP64 instructions", launch => launch.Fp64Slots);
        Count("other instructions", launch => launch.OtherSlots);
        Count("bytes of device memory", launch => launch.Bytes);
        Row("counted: bytes over the bus", model => (double)model.Work.BusBytes / model.Work.Fits);
        foreach (CardModel card in CardModel.All)
        {
            Time($"model: the {card.Name} is busy", model => card.Busy(model.Work));
        }

        Time("model: the bus is busy", model => CardModel.OnBus(model.Work));
        Time("model: the driver is busy", model => CardModel.InDriver(model.Work));
        Time($"model: a worker waits for the {CardModel.All[0].Name}", model => CardModel.All[0].Latency(model.Work));
        Time("model: the summary and garbage collection", model => model.Host.Serial);
        Time("model: the same on simd", model => model.Simd.Serial);
        Console.WriteLine();
        Markdown.Header(["once, for each worker", .. models.Select(model => model.Name)]);
        Row("counted: allocations", model => model.Work.OfAWorker.OnDevice);
        Row("counted: page locks", model => model.Work.OfAWorker.PageLocks);
        Row("counted: locked bytes", model => model.Work.OfAWorker.LockedBytes);
        Row("model: all workers' allocations and locks, ms", model => 1e3 * CardModel.SecondsToAllocate(model.Work));
    }

    private static void PrintKernels(Modelled[] models)
    {
        static string Cost(DeviceWork work, string kernel)
        {
            LaunchCost[] own = [.. work.Launches.Where(launch => launch.Kernel == kernel)];
            IEnumerable<double> times = CardModel.All.Select(card => 1e9 * own.Sum(card.Busy) / work.Fits);
            return own.Length == 0
                ? ""
                : $"{string.Join(" / ", times.Select(time => $"{time:F1}"))} ({own.Length / work.Streams.Count})";
        }

        string cards = string.Join(" / ", CardModel.All.Select(card => card.Name));
        Markdown.Header([$"ns a fit on {cards} (launches a batch)", .. models.Select(model => model.Name)]);
        foreach (string kernel in models.SelectMany(model => model.Work.Launches, (_, own) => own.Kernel).Distinct())
        {
            Markdown.Row([kernel, .. models.Select(model => Cost(model.Work, kernel))]);
        }
    }

    private static string Speed(double seconds, double[] onSimd) =>
        $"{1e-6 / seconds:F2} ({string.Join("; ", onSimd.Select(simd => $"{simd / seconds:F1}×"))})";

    /// <summary>OnSimd holds simd's seconds in double precision, and then in the job's own if that differs.</summary>
    private sealed record Modelled(string Name, HostTimes Simd, HostTimes Host, DeviceWork Work, double[] OnSimd);
}
