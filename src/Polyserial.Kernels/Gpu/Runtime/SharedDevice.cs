namespace Polyserial.Kernels.Gpu;

/// <summary>
/// A device that is opened once for all who use it in the process, with a pool of streams and their buffers.
/// </summary>
/// <param name="info">What it is.</param>
/// <param name="open">Opens it. Null where it has an obstacle.</param>
internal sealed class SharedDevice(DeviceInfo info, Func<IOpenDevice>? open = null)
{
    private readonly Lock _lock = new();
    private readonly Stack<DeviceStream> _idle = [];
    private IOpenDevice? _device;
    private int _users;
    private long _uses;
    private bool _hasFailed;

    public DeviceInfo Info => info;

    /// <summary>
    /// How long it stays open after its last user. A script's next call then finds it ready, and a session that is
    /// done with the card does not keep it from others.
    /// </summary>
    public TimeSpan Lingering { get; init; } = TimeSpan.FromSeconds(10);

    public IGpu Open(DeviceProfile? profile = null)
    {
        lock (_lock)
        {
            _device ??= info.Obstacle is null
                ? open!()
                : throw new DeviceException($"{info.Name} cannot be used. {info.Obstacle}");
            _users++;
            _uses++;
            return new Use(this, _device.MemoryBytes, profile);
        }
    }

    /// <summary>A borrowed stream keeps the device open, as any user does.</summary>
    public DeviceStream Borrow()
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_device is null, this);
            DeviceStream stream = _idle.TryPop(out DeviceStream? idle) ? idle : _device.CreateStream();
            _users++;
            return stream;
        }
    }

    public void GiveBack(DeviceStream stream)
    {
        try
        {
            stream.Wait();
            lock (_lock)
            {
                _idle.Push(stream);
            }
        }
        catch (DeviceException)
        {
            // The failure was reported when it happened. It lasts as long as the context does.
            _hasFailed = true;
            stream.Dispose();
        }

        Leave();
    }

    public void FreeIdleStreams()
    {
        lock (_lock)
        {
            while (_idle.TryPop(out DeviceStream? stream))
            {
                stream.Dispose();
            }
        }
    }

    private void Leave()
    {
        lock (_lock)
        {
            long uses = _uses;
            if (--_users == 0 && _hasFailed)
            {
                CloseIfUnusedSince(uses);
            }
            else if (_users == 0)
            {
                _ = Task.Delay(Lingering).ContinueWith(_ => CloseIfUnusedSince(uses), TaskScheduler.Default);
            }
        }
    }

    private void CloseIfUnusedSince(long uses)
    {
        lock (_lock)
        {
            if (_uses == uses && _users == 0)
            {
                FreeIdleStreams();
                _device?.Dispose();
                (_device, _hasFailed) = (null, false);
            }
        }
    }

    private sealed class Use(SharedDevice owner, long memoryBytes, DeviceProfile? profile) : IGpu
    {
        private bool _isOver;

        public string BackendName => owner.Info.Name == DeviceInfo.EmulatorName ? "gpu-emulator" : "gpu";

        public long MemoryBytes => memoryBytes;

        public IDeviceQueue CreateQueue()
        {
            ObjectDisposedException.ThrowIf(_isOver, this);
            return new BorrowedQueue(owner, profile);
        }

        public void Dispose()
        {
            if (!Interlocked.Exchange(ref _isOver, true))
            {
                owner.Leave();
            }
        }
    }
}
