using Polyserial.Kernels.Gpu;
using Polyserial.Kernels.Rules;

namespace Polyserial.Kernels.Tests;

/// <summary>The back ends' suite on a device, and what only devices do: placing, drawing and solving.</summary>
public abstract class DeviceTests : BackendTests.AgainstReference
{
    [Theory]
    [InlineData(100)]
    [InlineData(129)]
    [InlineData(5000)]
    public void Rows_are_placed_and_solved_as_on_the_host(int rows)
    {
        using IDeviceQueue queue = CreateQueue();
        Assert.InRange(BatchCases.OfRows(queue, rows), 0, 1e-10);
    }

    // At the last size most resamples have a draw rejected.
    [Theory]
    [InlineData(128, false)]
    [InlineData(513, true)]
    [InlineData(60_051, false)]
    public void Resamples_are_drawn_and_solved_as_on_the_host(int rows, bool isStratified)
    {
        using IDeviceQueue queue = CreateQueue();
        Assert.InRange(BatchCases.OfResamples(queue, rows, isStratified), 0, 1e-10);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(2e150)]
    public void A_row_that_the_host_must_look_at_is_left_out_of_its_sample_alone(double x)
    {
        using IDeviceQueue queue = CreateQueue();
        var placer = new RowPlacer(queue, samples: 2, rows: 5, levels: 2);
        for (int sample = 0; sample < 2; sample++)
        {
            ((double[])[1, 2, sample == 0 ? x : 3, 4, 5]).CopyTo(placer.X(sample));
            ((int[])[1, 2, 2, 1, 2]).CopyTo(placer.Y(sample));
        }

        PlacedSamples placed = placer.Place();
        Assert.Equal((2, 0), (placed[0].Level(1)[LevelField.Rows], placed[0].Bulk.Scale));
        Assert.Equal((3, 3), (placed[1].Level(1)[LevelField.Rows], Math.Round(placed[1].Bulk.Location, 9)));
    }

    /// <summary>It is small enough for a race detector, which tests/gpu.sh runs it under.</summary>
    [Fact]
    public void A_small_batch_goes_through_every_kernel()
    {
        using IDeviceQueue queue = CreateQueue();
        Assert.InRange(BatchCases.WorstError(queue), 0, BatchCases.Tolerance);

        // So many points in a level that their sums are folded.
        Evaluation[] requests = [.. Enumerable.Range(0, 2).Select(_ => CheckCases.Generate(3100, 2, 0.5, 0.5, 1))];
        Array.ForEach(requests, request => request.Need = Need.OuterProducts);
        requests[0].MayBeRough = true;
        using IEvaluator evaluator = Create();
        evaluator.Evaluate(requests);
        Assert.InRange(SumsDistance.Between(requests[0], requests[1]), 1e-10, CheckCases.RoughTolerance);
    }

    [Fact]
    public void The_majority_is_found_beside_far_outliers()
    {
        using IDeviceQueue queue = CreateQueue();
        var placer = new RowPlacer(queue, samples: 1, rows: 1000, levels: 2);
        for (int i = 0; i < 1000; i++)
        {
            (placer.X(0)[i], placer.Y(0)[i]) = (i < 600 ? 1e6 + (i / 599.0) : -1e40 * i, 1 + (i % 2));
        }

        PlacedSample placed = placer.Place()[0];
        Assert.Equal(1e6 + 0.5, placed.Bulk.Location, 1e-6);
        Assert.Equal(Math.Sqrt(1.0 / 12), placed.Bulk.Scale, 0.01);
        Assert.Equal((500, 300), (placed.Level(0)[LevelField.Rows], placed.Level(0)[LevelField.InsideRows]));
        Assert.InRange(placed.Level(1)[LevelField.Max], 0.5 - 1e-6, Majority.Trim * placed.Bulk.Scale);
    }

    private protected abstract IDeviceQueue CreateQueue();

    // So few threads a launch that batches are split.
    private protected override IEvaluator Create() => new GpuEvaluator(CreateQueue(), "device", mostThreads: 4000);

    /// <summary>The first usable device of a kind, which stays open. tests/gpu.sh supplies stand-ins.</summary>
    private static IGpu Open(string kind) =>
        DeviceCatalog.Instance.OfKind(kind).FirstOrDefault(device => device.Obstacle is null) is { } found
            ? DeviceCatalog.Instance.Open(found)
            : null;

    private static IDeviceQueue QueueOrSkip(Lazy<IGpu> device)
    {
        Assert.SkipWhen(device.Value is null, "There is no such device.");
        return device.Value.CreateQueue();
    }

    public sealed class OnEmulator : DeviceTests
    {
        private static readonly Lazy<IGpu> Device = new(() => Open(DeviceInfo.EmulatorName));

        private protected override IDeviceQueue CreateQueue() => Device.Value.CreateQueue();
    }

    public sealed class OnPtx : DeviceTests
    {
        private protected override IDeviceQueue CreateQueue() => new PtxQueue();
    }

    public sealed class OnCuda : DeviceTests
    {
        private static readonly Lazy<IGpu> Device = new(() => Open("cuda"));

        private protected override IDeviceQueue CreateQueue() => QueueOrSkip(Device);
    }

    public sealed class OnOpenCl : DeviceTests
    {
        private static readonly Lazy<IGpu> Device = new(() => Open("opencl"));

        private protected override IDeviceQueue CreateQueue() => QueueOrSkip(Device);
    }
}
