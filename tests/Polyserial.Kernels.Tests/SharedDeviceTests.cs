using Polyserial.Kernels.Gpu;

namespace Polyserial.Kernels.Tests;

/// <summary>The pool of streams, on a device that only keeps its books.</summary>
public sealed class SharedDeviceTests
{
    private const DeviceBuffer Buffer = default;

    private readonly List<Card> _opened = [];

    [Fact]
    public void A_later_job_finds_the_device_open_and_allocates_nothing()
    {
        SharedDevice shared = Share(Timeout.InfiniteTimeSpan);
        foreach (int length in (int[])[1000, 900, 1100])
        {
            using IGpu gpu = shared.Open();
            using IDeviceQueue queue = gpu.CreateQueue();
            queue.Upload<double>(Buffer, new double[length]);
        }

        Card card = Assert.Single(_opened);
        Assert.Equal((1, 1, 1, false), (card.Streams, card.Allocations, card.PageLocks, card.IsClosed));
    }

    [Fact]
    public void Queues_never_share_a_stream_even_after_one_was_disposed_twice()
    {
        using IGpu gpu = Share(Timeout.InfiniteTimeSpan).Open();
        IDeviceQueue first = gpu.CreateQueue();
        first.Reserve(Buffer, 1);
        first.Dispose();
        first.Dispose();
        using var second = (BorrowedQueue)gpu.CreateQueue();
        using var third = (BorrowedQueue)gpu.CreateQueue();
        Assert.NotSame(second.Stream, third.Stream);
    }

    [Fact]
    public void Idle_buffers_make_way_before_memory_runs_out()
    {
        using IGpu gpu = Share(Timeout.InfiniteTimeSpan).Open();
        using IDeviceQueue late = gpu.CreateQueue();
        late.Reserve(Buffer, 1);
        using (IDeviceQueue early = gpu.CreateQueue())
        {
            early.Reserve(Buffer, 6000);
            Assert.Throws<DeviceException>(() => late.Reserve(Buffer, 6000));
        }

        late.Reserve(Buffer, 6000);
        Assert.Equal(1, _opened[0].Streams);
    }

    [Fact]
    public void A_lost_device_is_closed_at_once_and_opened_afresh()
    {
        SharedDevice shared = Share(Timeout.InfiniteTimeSpan);
        using (IGpu gpu = shared.Open())
        {
            using IDeviceQueue queue = gpu.CreateQueue();
            queue.Reserve(Buffer, 1);
            _opened[0].IsLost = true;
        }

        shared.Open();
        Assert.Equal([(true, 0), (false, 0)], _opened.Select(card => (card.IsClosed, card.Streams)));
    }

    [Fact]
    public void A_device_is_closed_once_its_last_user_has_stayed_away()
    {
        SharedDevice shared = Share(TimeSpan.FromMilliseconds(1));
        (IGpu first, IGpu second) = (shared.Open(), shared.Open());
        first.Dispose();
        first.Dispose();
        using (IDeviceQueue queue = second.CreateQueue())
        {
            queue.Reserve(Buffer, 1);
        }

        Assert.False(SpinWait.SpinUntil(() => _opened[0].IsClosed, 50));
        second.Dispose();
        Assert.True(SpinWait.SpinUntil(() => _opened[0].IsClosed, TimeSpan.FromMinutes(1)));
        Assert.Equal(0, Assert.Single(_opened).Streams);
    }

    private SharedDevice Share(TimeSpan lingering) =>
        new(new("card:0", "a card", 1, null), () =>
        {
            _opened.Add(new());
            return _opened[^1];
        })
        {
            Lingering = lingering,
        };

    private sealed class Card : IOpenDevice
    {
        public int Streams { get; set; }

        public int Allocations { get; set; }

        public int PageLocks { get; set; }

        public int FreeItems { get; set; } = 10_000;

        public bool IsLost { get; set; }

        public bool IsClosed { get; private set; }

        public long MemoryBytes => 1;

        public DeviceStream CreateStream()
        {
            Streams++;
            return new BookedStream(this);
        }

        public void Dispose() => IsClosed = true;
    }

    private sealed class BookedStream(Card card) : DeviceStream
    {
        private int _held;

        public override void Launch(DeviceKernel kernel, int threads) { }

        protected override void Allocate(DeviceBuffer buffer, int length)
        {
            (card.FreeItems, _held) = (card.FreeItems + _held, 0);
            _held = length <= card.FreeItems ? length : throw new DeviceException("It is full.");
            card.FreeItems -= length;
            card.Allocations++;
        }

        protected override nint AllocatePageLocked(int bytes)
        {
            card.PageLocks++;
            return 0;
        }

        protected override void CopyToDevice(DeviceBuffer buffer, nint from, int length) { }

        protected override void CopyToHost(DeviceBuffer buffer, nint to, int length) { }

        protected override void SetToZero(DeviceBuffer buffer, int length) { }

        protected override void Synchronize()
        {
            if (card.IsLost)
            {
                throw new DeviceException("It is lost.");
            }
        }

        protected override void Close() => (card.Streams, card.FreeItems) = (card.Streams - 1, card.FreeItems + _held);
    }
}
