using Polyserial.Kernels.Gpu;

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

    // So many normals that some come from the ziggurat's tail.
    [Fact]
    public void Rows_are_drawn_from_a_model_as_on_the_host()
    {
        using IDeviceQueue queue = CreateQueue();
        Assert.InRange(BatchCases.OfModel(queue, 6000), 0, 1e-10);
    }

    [Fact]
    public void Searches_take_turns_where_a_round_has_room_for_only_one()
    {
        using IDeviceQueue queue = CreateQueue();
        Assert.InRange(BatchCases.OfRows(queue, 100, mostThreads: 1), 0, 1e-10);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(2e150)]
    public void A_row_that_the_host_must_look_at_stops_the_search_of_its_sample_alone(double x)
    {
        using IDeviceQueue queue = CreateQueue();
        Solutions solutions = Search(queue, samples: 2, rows: 60, row => row == 7 ? x : Math.Sin(row) + (row % 2));
        Assert.Equal((false, true), (solutions[0].HasConverged, solutions[1].HasConverged));
    }

    /// <summary>It is small enough for a race detector, which tests/gpu.sh runs it under.</summary>
    [Fact]
    public void A_small_batch_goes_through_every_kernel()
    {
        using IDeviceQueue queue = CreateQueue();
        Assert.InRange(BatchCases.WorstError(queue), 0, BatchCases.Tolerance);

        // So many points in a level that their sums are folded.
        Evaluation[] requests = [.. Enumerable.Range(0, 2).Select(_ => CheckCases.Generate(4300, 2, 0.5, 0.5, 1))];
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
        Solution solution = Search(queue, 1, 1000, row => row < 600 ? 1e6 + (row / 599.0) : -1e40 * row)[0];
        Assert.True(solution.HasConverged);
        Assert.Equal(1e6 + 0.5, solution.Center, 1e-6);
        Assert.Equal(0, solution.Point[Psi.Mu], 1e-6);
        Assert.Equal((3u, 500), (solution.Levels, solution.MinorRows));
    }

    private protected abstract IDeviceQueue CreateQueue();

    // So few threads a launch that batches are split.
    private protected override IEvaluator Create() => new GpuEvaluator(CreateQueue(), "device", mostThreads: 4000);

    /// <summary>A robust fit to each of some samples whose rows have the two levels in turn.</summary>
    private static Solutions Search(IDeviceQueue queue, int samples, int rows, Func<int, double> xOf)
    {
        var searches = new RowSearches(new(queue, 1 << 20, MayEndRough: false));
        searches.Begin(samples * rows, out Span<double> x, out Span<int> y);
        for (int row = 0; row < x.Length; row++)
        {
            (x[row], y[row]) = (xOf(row), row % 2);
        }

        for (int sample = 0; sample < samples; sample++)
        {
            searches.AddSample(rows, lowest: 0, levels: 2);
            searches.Add(0.5, Solver.Robust, RowStart.ShortestHalf);
        }

        return searches.Run(CancellationToken.None);
    }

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
