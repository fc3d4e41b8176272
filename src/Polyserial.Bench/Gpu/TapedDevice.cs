using System.Runtime.InteropServices;
using Polyserial.Kernels.Gpu;
using Polyserial.Ptx;

namespace Polyserial.Bench.Gpu;

/// <summary>
/// A device behind the library's own pool of streams. It first executes PTX, counting its work and taping its answers.
/// Then it only plays those back, over and over for a longer job, so that what remains is the host's work.
/// </summary>
internal sealed unsafe class TapedDevice : IDeviceCatalog, IOpenDevice
{
    private readonly SharedDevice _shared;
    private readonly List<byte[]> _sums = [];
    private byte[] _solutions = [];
    private DeviceWork _work = new(0);
    private int _nextSums;
    private long _played;

    public TapedDevice() =>
        _shared = new(new("model", "a model", MemoryBytes, null), () => this) { Lingering = TimeSpan.FromHours(1) };

    public bool PlaysBack { get; set; }

    public IReadOnlyList<DeviceInfo> Devices => [_shared.Info];

    public long MemoryBytes => 24L << 30;

    /// <summary>Forgets the self-check and its buffers, and counts a job from here on.</summary>
    public DeviceWork Record(int fits)
    {
        _shared.FreeIdleStreams();
        _sums.Clear();
        _solutions = [];
        return _work = new(fits);
    }

    public IGpu Open(DeviceInfo device)
    {
        (_nextSums, _played) = (0, 0);
        return _shared.Open();
    }

    public DeviceStream CreateStream()
    {
        var allocations = new Allocations();
        Count(work => work.Streams.Add(allocations));
        return new Stream(this, allocations);
    }

    public void Dispose() { }

    private void Count(Action<DeviceWork> add)
    {
        if (!PlaysBack)
        {
            lock (_work)
            {
                add(_work);
            }
        }
    }

    private void Tape(DeviceBuffer buffer, byte[] bytes) =>
        Count(work =>
        {
            if (buffer == DeviceBuffer.Sums)
            {
                // A bootstrap's one full fit comes first, and does not grow with its resamples.
                _sums.Add(bytes);
                work.ForgetRounds();
            }
            else if (buffer == DeviceBuffer.Answers)
            {
                _solutions = [.. _solutions, .. bytes];
            }
        });

    /// <summary>The queues of searches are always empty.</summary>
    private void Play(DeviceBuffer buffer, Span<byte> to)
    {
        if (buffer == DeviceBuffer.Sums)
        {
            _sums[_nextSums++].CopyTo(to);
        }
        else if (buffer == DeviceBuffer.Plan)
        {
            to.Clear();
        }
        else
        {
            int at = (int)((Interlocked.Add(ref _played, to.Length) - to.Length) % _solutions.Length);
            for (int length; !to.IsEmpty; to = to[length..], at = 0)
            {
                length = Math.Min(to.Length, _solutions.Length - at);
                _solutions.AsSpan(at, length).CopyTo(to);
            }
        }
    }

    private sealed class Stream(TapedDevice device, Allocations made) : DeviceStream
    {
        private readonly PtxQueue _card = new((kernel, launch) =>
            device.Count(work =>
                work.Launches.Add(
                    new($"{kernel}", launch.Fp64Slots, launch.OtherSlots, launch.MemoryBytes, launch.LongestWarp)
                )
            )
        );

        private PtxQueue? Live => device.PlaysBack ? null : _card;

        public override void Launch(DeviceKernel kernel, int threads) => Live?.Launch(kernel, threads);

        protected override void Allocate(DeviceBuffer buffer, int length)
        {
            device.Count(_ => made.OnDevice++);
            Live?.Reserve(buffer, length);
        }

        protected override nint AllocatePageLocked(int bytes)
        {
            device.Count(_ => (made.PageLocks, made.LockedBytes) = (made.PageLocks + 1, made.LockedBytes + bytes));
            return (nint)NativeMemory.Alloc((nuint)bytes);
        }

        protected override void FreePageLocked(nint memory) => NativeMemory.Free((void*)memory);

        protected override void CopyToDevice(DeviceBuffer buffer, nint from, int length)
        {
            if (Live is { } card)
            {
                Copied(buffer, from, length).CopyTo(card.Stage(buffer, length));
                card.Send(buffer, length);
            }
        }

        protected override void CopyToHost(DeviceBuffer buffer, nint to, int length)
        {
            Span<byte> bytes = Copied(buffer, to, length);
            if (Live is { } card)
            {
                card.Download(buffer, length).CopyTo(bytes);
                device.Tape(buffer, bytes.ToArray());
            }
            else
            {
                device.Play(buffer, bytes);
            }
        }

        protected override void SetToZero(DeviceBuffer buffer, int length)
        {
            Live?.Clear(buffer, length);
            device.Count(work => work.Launches.Add(new("clearing", 0, length, Bytes(buffer, length), 0)));
        }

        protected override void Synchronize() => device.Count(work => work.Waits++);

        protected override void Close() => _card.Dispose();

        private Span<byte> Copied(DeviceBuffer buffer, nint memory, int length)
        {
            int bytes = (int)Bytes(buffer, length);
            device.Count(work => (work.Copies, work.BusBytes) = (work.Copies + 1, work.BusBytes + bytes));
            return new((void*)memory, bytes);
        }
    }
}
