namespace Polyserial.Kernels.Gpu;

/// <summary>
/// A device that is open while anything in the process uses it. A card in exclusive-process mode allows only one
/// context, and each opening compiles the kernels again.
/// </summary>
internal sealed class SharedDevice(Func<IGpu> open)
{
    private readonly Lock _lock = new();
    private IGpu? _device;
    private int _users;

    public IGpu Open()
    {
        lock (_lock)
        {
            _device ??= open();
            _users++;
            return new Use(this, _device);
        }
    }

    private void Close()
    {
        lock (_lock)
        {
            if (--_users == 0)
            {
                IGpu? closed = _device;
                _device = null;
                closed?.Dispose();
            }
        }
    }

    private sealed class Use(SharedDevice owner, IGpu device) : IGpu
    {
        private bool _isOver;

        public string BackendName => device.BackendName;

        public long MemoryBytes => device.MemoryBytes;

        public IDeviceQueue CreateQueue()
        {
            ObjectDisposedException.ThrowIf(_isOver, this);
            return device.CreateQueue();
        }

        public void Dispose()
        {
            if (!Interlocked.Exchange(ref _isOver, true))
            {
                owner.Close();
            }
        }
    }
}
